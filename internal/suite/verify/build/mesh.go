package build

import (
	"math"
	"math/rand/v2"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// UV is a pair of parameters of a Surface.
type UV [2]float64

// Mesher makes a shell from surfaces, glued where their nodes coincide.
type Mesher interface {
	Mesh(surfaces ...Surface) *Shell
}

// Grid meshes each surface with U × V cells. A cell is one quadrilateral or two triangles.
type Grid struct {
	Shape mesh.Shape
	U, V  int

	// Falling picks the cells that are cut from (1, 0) to (0, 1). The others, and with nil all, are cut from (0, 0) to (1, 1).
	Falling func(i, j int) bool
	// Shake moves each vertex at random by up to this part of a cell, along the boundary if it lies there,
	// and picks the diagonals at random. The same Grid always gives the same mesh.
	Shake float64
}

// Square is the grid of n × n cells.
func Square(shape mesh.Shape, n int) Grid { return Grid{Shape: shape, U: n, V: n} }

// Order is the polynomial degree of a face's edges.
func Order(shape mesh.Shape) int { return len(shape.Edges()[0]) - 1 }

// Mesh implements Mesher.
func (g Grid) Mesh(surfaces ...Surface) *Shell {
	s := New()
	for _, surface := range surfaces {
		s.Add(surface, g)
	}
	return s
}

// Add meshes one more surface.
func (s *Shell) Add(surface Surface, g Grid) {
	random := rand.New(rand.NewPCG(uint64(g.U), uint64(g.V)))
	coordinate := func(i, n int) float64 {
		if i == 0 || i == n {
			return float64(i / n)
		}
		return (float64(i) + g.Shake*(2*random.Float64()-1)) / float64(n)
	}
	vertices := make([][]UV, g.U+1)
	for i := range vertices {
		for j := range g.V + 1 {
			vertices[i] = append(vertices[i], UV{coordinate(i, g.U), coordinate(j, g.V)})
		}
	}
	for i := range g.U {
		for j := range g.V {
			a, b, c, d := vertices[i][j], vertices[i+1][j], vertices[i+1][j+1], vertices[i][j+1]
			if g.Falling != nil && g.Falling(i, j) || g.Shake > 0 && random.IntN(2) == 0 {
				a, b, c, d = b, c, d, a
			}
			s.Cell(surface, g.Shape, a, b, c, d)
		}
	}
}

// Cell adds a quadrilateral, or two triangles that share the diagonal from a to c.
func (s *Shell) Cell(surface Surface, shape mesh.Shape, a, b, c, d UV) {
	if shape.Corners() == 4 {
		s.Face(surface, shape, a, b, c, d)
		return
	}
	s.Face(surface, shape, a, b, c)
	s.Face(surface, shape, a, c, d)
}

// Face adds a face whose nodes are evenly spaced in the parameters between its corners.
func (s *Shell) Face(surface Surface, shape mesh.Shape, corners ...UV) {
	var centre UV
	for _, c := range corners {
		centre = UV{centre[0] + c[0]/float64(len(corners)), centre[1] + c[1]/float64(len(corners))}
	}
	at := make([]UV, shape.Nodes())
	at[len(at)-1] = centre
	copy(at, corners)
	for _, edge := range shape.Edges() {
		a, b := corners[edge[0]], corners[edge[1]]
		for i, node := range edge[2:] {
			t := float64(i+1) / float64(len(edge)-1)
			at[node] = UV{a[0] + t*(b[0]-a[0]), a[1] + t*(b[1]-a[1])}
		}
	}
	points, directors := make([]vec.V, len(at)), make([]vec.V, len(at))
	for i, uv := range at {
		points[i], directors[i] = surface(uv[0], uv[1])
	}
	s.FaceAt(shape, points, directors)
}

// FaceAt adds a face from the positions of its nodes, in Gmsh's order. directors may be nil.
func (s *Shell) FaceAt(shape mesh.Shape, points, directors []vec.V) {
	const grain = 1e-6 // of the first edge: far above the round-off of a surface's points, and below the gap of a slit
	if s.grain == 0 {
		s.grain = grain * points[1].Sub(points[0]).Norm()
	}
	nodes := make([]int, len(points))
	for i, p := range points {
		nodes[i] = s.glue(p)
		if directors != nil && directors[i] != (vec.V{}) {
			s.SetDirector(nodes[i], directors[i])
		}
	}
	s.Mesh.Cells = append(s.Mesh.Cells, mesh.Cell{Shape: shape, ID: len(s.Mesh.Cells) + 1, Nodes: nodes})
}

// glue returns the node at a point, adding one if there is none.
func (s *Shell) glue(p vec.V) int {
	var bin [3]int64
	for i, x := range p.Array() {
		bin[i] = int64(math.Floor(x/s.grain + 1/math.Pi)) // the shift keeps round numbers off the bins' borders
	}
	node, ok := s.bins[bin]
	if !ok {
		node = s.AddNode(p)
		s.bins[bin] = node
	}
	return node
}

// AddNode adds a node that is glued to nothing, such as a reference node.
func (s *Shell) AddNode(p vec.V) int {
	s.Mesh.Points = append(s.Mesh.Points, p.Array())
	if f := s.Mesh.Field("director", mesh.OnNodes); f != nil {
		f.Values = append(f.Values, 0, 0, 0)
	}
	return len(s.Mesh.Points) - 1
}

// SetDirector sets a node's row of the mesh's field "director".
func (s *Shell) SetDirector(node int, director vec.V) {
	if s.Mesh.Field("director", mesh.OnNodes) == nil {
		s.Mesh.Fields = append(s.Mesh.Fields, mesh.Field{Name: "director", Width: 3, Values: make([]float64, 3*len(s.Mesh.Points))})
	}
	row := director.Array()
	copy(s.Mesh.Field("director", mesh.OnNodes).Row(node), row[:])
}

// Graded meshes each surface with the cells between some lines, which are the same for both parameters and rise from 0 to 1.
type Graded struct {
	Shape mesh.Shape
	Lines []float64
}

// Mesh implements Mesher.
func (g Graded) Mesh(surfaces ...Surface) *Shell {
	s := New()
	for _, surface := range surfaces {
		for i, u := range g.Lines[1:] {
			for j, v := range g.Lines[1:] {
				s.Cell(surface, g.Shape, UV{g.Lines[i], g.Lines[j]}, UV{u, g.Lines[j]}, UV{u, v}, UV{g.Lines[i], v})
			}
		}
	}
	return s
}

// Patch meshes each surface with five cells: an inner quadrilateral, and one from each of its edges to the boundary.
type Patch struct {
	Shape mesh.Shape
	Inner [4]UV // counter-clockwise, from the vertex nearest (0, 0)
}

// MacNealHarder is the layout of MacNeal and Harder's patch test, which is Rectangle(0.24, 0.12).
func MacNealHarder(shape mesh.Shape) Patch {
	return Patch{shape, [4]UV{{1.0 / 6, 1.0 / 6}, {0.75, 0.25}, {2.0 / 3, 2.0 / 3}, {1.0 / 3, 2.0 / 3}}}
}

// Mesh implements Mesher.
func (p Patch) Mesh(surfaces ...Surface) *Shell {
	s := New()
	outer := [4]UV{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	for _, surface := range surfaces {
		for i := range 4 {
			s.Cell(surface, p.Shape, outer[i], outer[(i+1)%4], p.Inner[(i+1)%4], p.Inner[i])
		}
		s.Cell(surface, p.Shape, p.Inner[0], p.Inner[1], p.Inner[2], p.Inner[3])
	}
	return s
}
