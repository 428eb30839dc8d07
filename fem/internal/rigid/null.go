package rigid

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lamina/lamina/fem/internal/spectrum"
	"gonum.org/v1/gonum/mat"
)

// block is the part of a matrix between two bodies, by rows.
type block [6]twist

func (a *block) times(t twist) (product twist) {
	for i, row := range a {
		product[i] = row.dot(t)
	}
	return product
}

// addOuter adds s u vᵀ.
func (a *block) addOuter(s float64, u, v twist) {
	for i := range a {
		a[i] = a[i].plus(s*u[i], v)
	}
}

// gram is AᵀA, for rows A over the twists of some bodies.
type gram struct {
	blocks []map[int32]*block // of each body with itself and its neighbours
	rows   []int              // how many bear on each body
}

func newGram(bodies int) *gram {
	return &gram{make([]map[int32]*block, bodies), make([]int, bodies)}
}

func (g *gram) at(i, j int32) *block {
	if g.blocks[i] == nil {
		g.blocks[i] = map[int32]*block{}
	}
	if g.blocks[i][j] == nil {
		g.blocks[i][j] = &block{}
	}
	return g.blocks[i][j]
}

// share is one body's part of a row, or of a motion.
type share struct {
	body int32
	twist
}

// add adds s times the outer product of a row with itself.
func (g *gram) add(s float64, row []share) {
	for _, a := range row {
		for _, b := range row {
			g.at(a.body, b.body).addOuter(s, a.twist, b.twist)
		}
	}
}

// neighbours returns the other bodies that one is coupled to, in order.
func (g *gram) neighbours(body int32) []int32 {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(g.blocks[body])), func(other int32) bool { return other == body })
}

// order returns the bodies with the far ends of each connected group first, which keeps an elimination sparse.
func (g *gram) order() (bodies []int32) {
	seen := make([]bool, len(g.blocks))
	for seed := range int32(len(seen)) {
		if seen[seed] {
			continue
		}
		next := len(bodies)
		bodies = append(bodies, seed)
		seen[seed] = true
		for ; next < len(bodies); next++ {
			for _, other := range g.neighbours(bodies[next]) {
				if !seen[other] {
					bodies = append(bodies, other)
					seen[other] = true
				}
			}
		}
	}
	slices.Reverse(bodies)
	const hub = 8 // a body with more neighbours goes last, since eliminating it couples them all
	slices.SortStableFunc(bodies, func(a, b int32) int { return max(len(g.blocks[a]), hub) - max(len(g.blocks[b]), hub) })
	return bodies
}

// pivot is one direction of a body in the elimination: its amount is minus the dot product of coupling with the later bodies' twists.
type pivot struct {
	direction twist
	coupling  []share
}

// null returns a basis of the motions that the rows meet with a root mean square below the noise of a body. It spoils the matrix.
//
// It is Gaussian elimination, body by body, in the eigenvectors of each diagonal block. Where the matrix is
// semidefinite, a direction without a pivot has no coupling either, so it starts a null vector.
func (g *gram) null(noise func(body int32) float64) (basis [][]share) {
	pivots := make([][]pivot, len(g.blocks))
	followers := make([][]int32, len(g.blocks))
	rank := make([]int, len(g.blocks))
	for k, body := range g.order() {
		rank[body] = k
		others := g.neighbours(body)
		values, directions := spectrum.Of(g.at(body, body).symmetric())
		for i := range directions {
			direction := twist(directions[i])
			if values[i] <= noise(body)*noise(body)*float64(g.rows[body]) {
				basis = append(basis, substitute(share{body, direction}, pivots, followers, rank))
				continue
			}
			p := pivot{direction: direction}
			for _, other := range others {
				p.coupling = append(p.coupling, share{other, twist{}.plus(1/values[i], g.at(other, body).times(direction))})
			}
			g.add(-values[i], p.coupling)
			pivots[body] = append(pivots[body], p)
		}
		for _, other := range others {
			delete(g.blocks[other], body)
			followers[other] = append(followers[other], body)
			g.rows[other] = max(g.rows[other], g.rows[body])
		}
	}
	return basis
}

// substitute returns the motion in which one body moves as given, the bodies eliminated before it follow, and the rest are still.
func substitute(lead share, pivots [][]pivot, followers [][]int32, rank []int) (motion []share) {
	twists, bodies := map[int32]twist{lead.body: lead.twist}, []int32{lead.body}
	for i := 0; i < len(bodies); i++ {
		for _, body := range followers[bodies[i]] {
			if _, seen := twists[body]; !seen {
				twists[body] = twist{}
				bodies = append(bodies, body)
			}
		}
	}
	slices.SortFunc(bodies, func(a, b int32) int { return cmp.Compare(rank[b], rank[a]) })
	for _, body := range bodies[1:] {
		for _, p := range pivots[body] {
			for _, c := range p.coupling {
				twists[body] = twists[body].plus(-c.dot(twists[c.body]), p.direction)
			}
		}
	}
	slices.Sort(bodies)
	for _, body := range bodies {
		motion = append(motion, share{body, twists[body]})
	}
	return motion
}

func (a *block) symmetric() mat.Symmetric {
	return mat.NewSymDense(6, slices.Concat(a[0][:], a[1][:], a[2][:], a[3][:], a[4][:], a[5][:]))
}
