package system

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/fem/internal/dense"
)

// Stability is what the tangent K + S says of an equilibrium, where K is symmetric and S skew.
type Stability struct {
	Negative int // eigenvalues of K
	Unstable int // those of them that S does not make up for, along which the structure would give way
}

// Stability counts the unstable modes of the factored tangent (theory.md, "Stability").
//
// K + S = K (I + M), with M = K⁻¹S. The modes of M are orthogonal in K, but for partners, and on those whose eigenvalue
// μ has |μ| < 1, S is the weaker: K's negative eigenvalues there are those of K + S. Those on the other modes are left
// out. The count is odd exactly if det(K + S) is negative, and it also sees the double modes of a ring.
func (s *System) Stability() (Stability, error) {
	negative := s.Negative()
	if negative == 0 || s.solver.skew.none() {
		return Stability{negative, negative}, nil
	}
	k, err := s.exploreSkew(negative)
	if err != nil {
		return Stability{}, err
	}
	return Stability{negative, max(negative-k.negativeWhereSkewRules(), 0)}, nil
}

const (
	// S acts on few nodes, so M has few large eigenvalues, and a Krylov space finds them in about so many steps.
	skewSteps, skewStepsPerMode, mostSkewSteps = 16, 8, 64

	// exhausted is the share of a vector below which what is new in it is round-off.
	exhausted = 1e-9
)

// krylov is a space that holds the leading modes of M. It works on displacements times the root of K's diagonal,
// and on forces over it, which frees them of units.
type krylov struct {
	basis  [][]float64 // orthonormal vectors v
	forces [][]float64 // S v
	images [][]float64 // M v
}

// exploreSkew builds the space from a block of random vectors, so as to find modes that are repeated.
func (s *System) exploreSkew(block int) (k krylov, err error) {
	steps := min(skewSteps+skewStepsPerMode*block, mostSkewSteps)
	var queue [][]float64
	random := rand.New(rand.NewPCG(1, 2))
	for range min(block, steps/skewStepsPerMode) {
		v := make([]float64, len(s.solver.diagonal))
		for i := range v {
			v[i] = random.NormFloat64()
		}
		queue = append(queue, v)
	}
	for ; len(queue) > 0 && len(k.basis) < steps; queue = queue[1:] {
		v := queue[0]
		if !k.orthonormalise(v) {
			continue
		}
		force, image, err := s.skewImage(v)
		if err != nil {
			return k, err
		}
		k.basis = append(k.basis, v)
		k.forces = append(k.forces, force)
		k.images = append(k.images, image)
		queue = append(queue, slices.Clone(image))
	}
	return k, nil
}

// skewImage returns S v and K⁻¹S v, scaled as a krylov has them.
func (s *System) skewImage(v []float64) (force, image []float64, err error) {
	root := make([]float64, len(v))
	for i, d := range s.solver.diagonal {
		root[i] = math.Sqrt(math.Abs(d))
	}
	force, image = make([]float64, len(v)), make([]float64, len(v))
	s.solver.skew.mulVec(image, floats.DivTo(force, v, root))
	floats.DivTo(force, image, root)
	err = s.solveSymmetric(image)
	floats.Mul(image, root)
	return force, image, err
}

// orthonormalise leaves in v what the basis lacks, at unit length, and reports whether there is any.
func (k *krylov) orthonormalise(v []float64) bool {
	before := floats.Norm(v, 2)
	for range 2 { // the second pass removes the round-off of the first
		for _, b := range k.basis {
			dense.Axpy(v, -dense.Dot(b, v), b)
		}
	}
	left := floats.Norm(v, 2)
	floats.Scale(1/left, v)
	return left > exhausted*before
}

// negativeWhereSkewRules counts the negative eigenvalues of K on the modes of M that have |μ| > 1.
func (k *krylov) negativeWhereSkewRules() (count int) {
	var modes mat.Eigen
	if !modes.Factorize(products(k.basis, k.images), mat.EigenRight) {
		return 0
	}
	var vectors mat.CDense
	modes.VectorsTo(&vectors)
	var images, forces [][]float64 // x = M v and K x = S v, for real vectors v that span those modes
	for j, mu := range modes.Values(nil) {
		if cmplx.Abs(mu) <= 1 {
			continue
		}
		x, force := make([]float64, len(k.basis[0])), make([]float64, len(k.basis[0]))
		for i := range k.basis {
			weight := real(vectors.At(i, j))
			if imag(mu) < 0 { // its conjugate gives the real part
				weight = imag(vectors.At(i, j))
			}
			dense.Axpy(x, weight, k.images[i])
			dense.Axpy(force, weight, k.forces[i])
		}
		images = append(images, x)
		forces = append(forces, force)
	}
	var energies mat.EigenSym
	if len(images) == 0 || !energies.Factorize(mat.NewSymDense(len(images), products(images, forces).RawMatrix().Data), false) {
		return 0
	}
	for _, energy := range energies.Values(nil) {
		if energy < 0 {
			count++
		}
	}
	return count
}

// products returns the matrix of every aᵢ·bⱼ.
func products(a, b [][]float64) *mat.Dense {
	m := mat.NewDense(len(a), len(b), nil)
	for i := range a {
		for j := range b {
			m.Set(i, j, dense.Dot(a[i], b[j]))
		}
	}
	return m
}
