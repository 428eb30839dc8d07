package constraint_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// along returns the row Σ cᵢ uxᵢ over nodes 0, 1, …, which rises at a rate and would eliminate its first term.
func along(rate float64, coefficients ...float64) constraint.Row {
	row := constraint.Row{Rate: rate, Source: &constraint.Source{}}
	for node, c := range coefficients {
		if c != 0 {
			row.Linear = append(row.Linear, constraint.Linear{Node: int32(node), Along: vec.V{X: c}})
		}
	}
	row.Node = row.Linear[0].Node
	return row
}

// eliminate starts an elimination in which every node has stiffness.
func eliminate(s *motion.State, rows ...constraint.Row) (*constraint.Elimination, []constraint.Conflict) {
	e := constraint.New(rows, s, make([]bool, len(s.U)), 1)
	return e, e.Start()
}

func expand(e *constraint.Elimination, s *motion.State, q []float64, a, b float64) []float64 {
	y := make([]float64, s.Total())
	e.Expand(y, q, a, b)
	return y
}

// A chain of levers u0 = 2 u1 and u1 = 3 u2 ends at a support, which moves by 5 and takes a force at u0 six times over.
func TestAChainOfLevers(t *testing.T) {
	s := newState(3)
	e, conflicts := eliminate(s, along(0, 1, -2), along(5, 0, 0, 1), along(0, 0, 1, -3))
	if len(conflicts) > 0 || e.Equations() != 15 {
		t.Fatalf("there are %d equations, and the conflicts %v", e.Equations(), conflicts)
	}
	y := expand(e, s, make([]float64, 15), 0, 1)
	near(t, "the motion", []float64{y[0], y[6], y[12]}, []float64{30, 15, 5}, 1e-13)

	force, multipliers := make([]float64, s.Total()), make([]float64, 3)
	force[0] = 1
	e.Reduce(nil, multipliers, force)
	near(t, "the multipliers", multipliers, []float64{1, 6, 2}, 1e-14)
}

func TestARepeatedRowIsDroppedUnlessItDisagrees(t *testing.T) {
	for rate, want := range map[float64]int{4: 0, 4.1: 1} {
		e, conflicts := eliminate(newState(2), along(0, 1, -1), along(2, 1), along(rate, 0, 2))
		if e.Equations() != 10 || len(conflicts) != want {
			t.Fatalf("with a rate of %g there are %d equations and %d conflicts", rate, e.Equations(), len(conflicts))
		}
		for _, c := range conflicts {
			if c.Row != &e.Rows[2] || c.Earlier != &e.Rows[1] {
				t.Errorf("the conflict is between %+v and %+v, want the two supports", c.Row, c.Earlier)
			}
		}
	}
}

// A bar between two nodes keeps its length. To first order a second row that holds ux1 − ux0 says the same, until the bar turns.
func TestAnImpliedRowBreaksAsTheStateMoves(t *testing.T) {
	s := newState(2)
	bar := constraint.Row{Products: [][2]constraint.Vector{{between, between}}, Node: 1}
	e, _ := eliminate(s, bar, along(0, -1, 1))
	if _, broken := e.Broken(1); broken || e.Equations() != 11 {
		t.Fatalf("at the start it is broken: %v, with %d equations", broken, e.Equations())
	}
	s.U[1] = vec.V{X: -3, Y: 3}
	if err := e.Update(); err != nil {
		t.Fatal(err)
	}
	if c, broken := e.Broken(1); !broken || c.Row != &e.Rows[1] {
		t.Errorf("after a quarter turn it is broken: %v, at %+v", broken, c.Row)
	}
}

// The bar starts at an angle, with both ends held along x. Turned onto that axis, its length repeats those supports.
func TestADeadPointIsReported(t *testing.T) {
	s := newState(2)
	s.U[1] = vec.V{X: -3, Y: 3}
	e, _ := eliminate(s, along(0, 1), along(0, 0, 1), constraint.Row{Products: [][2]constraint.Vector{{between, between}}, Node: 1})
	s.U[1] = vec.V{}
	if err := e.Update(); !errors.Is(err, constraint.ErrDegenerate) {
		t.Errorf("got %v, want %v", err, constraint.ErrDegenerate)
	}
}

func TestABareNodeHasEquationsOnlyWhereItMovesSomethingStiff(t *testing.T) {
	s := newState(2)
	e := constraint.New([]constraint.Row{along(0, 1, -1)}, s, []bool{false, true}, 1)
	e.Start()
	if !slices.Equal(e.Sizes, []int32{5, 1}) || e.Dof(5) != 6 {
		t.Fatalf("the nodes have %v equations", e.Sizes)
	}
	for dof, want := range map[int]int32{6: -1, 7: 7} {
		force := make([]float64, s.Total())
		force[dof] = 1
		if idle := e.Reduce(nil, nil, force); idle != want {
			t.Errorf("a force on %d leaves %d idle, want %d", dof, idle, want)
		}
	}
}

func randomVector(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// randomRows returns rows over so many nodes each, with a gap and a rate.
func randomRows(r *rand.Rand, nodes int, widths ...int) (rows []constraint.Row) {
	for _, width := range widths {
		row := constraint.Row{Target: r.NormFloat64(), Rate: r.NormFloat64(), Source: &constraint.Source{}}
		for _, node := range r.Perm(nodes)[:width] {
			row.Linear = append(row.Linear, constraint.Linear{Node: int32(node), Rotation: r.IntN(3) == 0, Along: vec.Of([3]float64(randomVector(r, 3)))})
		}
		row.Node = row.Linear[0].Node
		row.Rotation = row.Linear[0].Rotation
		rows = append(rows, row)
	}
	return rows
}

// Whatever the rows C: Expand meets them, Reduce is its transpose, and the multipliers of a force Cᵀμ are μ.
func TestIdentitiesOfAnElimination(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		nodes, wide int
		widths      []int
	}{
		"narrow rows": {6, 0, []int{1, 2, 3, 2, 4, 1, 3, 2, 2, 5, 3, 2}},
		"wide rows":   {60, 2, []int{2, 50, 3, 1, 60, 20, 2}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newState(c.nodes)
			e, conflicts := eliminate(s, randomRows(r, c.nodes, c.widths...)...)
			if len(conflicts) > 0 || e.Equations() != s.Total()-len(e.Rows) || len(e.Border(false)) != c.wide {
				t.Fatalf("there are %d conflicts, %d equations and %d wide rows", len(conflicts), e.Equations(), len(e.Border(false)))
			}
			q, force := randomVector(r, e.Equations()), randomVector(r, s.Total())
			y := expand(e, s, q, 2, 3)
			mu, exerted := randomVector(r, len(e.Rows)), make([]float64, s.Total())
			for i := range e.Rows {
				g := gradient(&e.Rows[i], s)
				near(t, fmt.Sprint("row ", i), []float64{floats.Dot(g, y)}, []float64{2*e.Rows[i].Target + 3*e.Rows[i].Rate}, 1e-10)
				floats.AddScaled(exerted, mu[i], g)
			}

			reduced, multipliers := make([]float64, len(q)), make([]float64, len(mu))
			e.Reduce(reduced, nil, slices.Clone(force))
			near(t, "the work", []float64{floats.Dot(reduced, q)}, []float64{floats.Dot(force, expand(e, s, q, 0, 0))}, 1e-10)
			e.Reduce(reduced, multipliers, exerted)
			near(t, "the multipliers", multipliers, mu, 1e-10)
			near(t, "what they leave", reduced, make([]float64, len(q)), 1e-10)
		})
	}
}

// Springs of 7 and 11 hold u0 = 2 u1 + 3λ and u1. Together they give u1 the stiffness 2²·7 + 11, and λ pulls on the first by 3·7.
func TestTransformOfTwoSprings(t *testing.T) {
	s := newState(2)
	e, _ := eliminate(s, along(3, 1, -2))
	var piece motion.Piece
	piece.Reset(s.Layout, 0, 1)
	piece.K.Set(0, 0, 7)
	piece.K.Set(6, 6, 11)
	blocks, k := new(constraint.Transformer).Transform(e, &piece)
	if !slices.Equal(blocks, []int32{0, 1}) || k.Rows != 11 {
		t.Fatalf("the blocks are %v, with %d rows", blocks, k.Rows)
	}
	near(t, "the row of u1", k.Row(5), []float64{5: 39, 10: 0}, 0)
	near(t, "the residual and rate of u0", piece.K.Row(0)[12:], []float64{0, 21}, 0)
}
