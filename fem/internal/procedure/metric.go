package procedure

import (
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/internal/vec"
)

// heading is a change of the displacements and of the load factor.
type heading struct {
	y      []float64
	lambda float64
}

// set copies another heading.
func (h *heading) set(from heading) {
	h.y = append(h.y[:0], from.y...)
	h.lambda = from.lambda
}

// metric measures headings so that a linear structure's path from λ = 0 to 1 has length 1.
type metric struct {
	sys   *system.System
	scale float64 // makes the first linear response to λ = 1 as long as that λ
	whole heading // the change so far
}

func (m *metric) dot(a, b heading) float64 {
	return (m.scale*m.translationDot(a.y, b.y) + a.lambda*b.lambda) / 2
}

func (m *metric) norm(h heading) float64 { return math.Sqrt(m.dot(h, h)) }

func (m *metric) translationDot(a, b []float64) (sum float64) {
	nodes := &m.sys.State.Nodes
	for node := range int32(len(nodes.U)) {
		if at := nodes.First[node]; nodes.Size(node) > motion.Scalar {
			sum += vec.Of([3]float64(a[at:])).Dot(vec.Of([3]float64(b[at:])))
		}
	}
	return sum
}

// weigh sets the scale from the first rate that moves anything by more than noise.
func (m *metric) weigh(rate []float64, noise float64) {
	if m.scale != 0 {
		return
	}
	if translation, _ := m.sys.Size(rate); translation > noise {
		m.scale = 1 / m.translationDot(rate, rate)
	}
}

// rescale hears of each stride until the load first falls. It gives the displacements more weight if the structure has
// grown much stiffer than it began, as a flat membrane does. The arc would otherwise be that of the load alone,
// and could not round a limit point.
func (m *metric) rescale(stride heading) {
	whole := &m.whole
	if whole.y == nil {
		whole.y = make([]float64, len(stride.y))
	}
	dense.Axpy(whole.y, 1, stride.y)
	whole.lambda += stride.lambda
	weight := m.scale * m.translationDot(whole.y, whole.y) / (whole.lambda * whole.lambda)
	if weight > noWeight && weight < leastWeight {
		m.scale *= leastWeight / weight
	}
}
