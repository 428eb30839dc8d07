// Package spectrum decomposes small dense symmetric matrices.
package spectrum

import "gonum.org/v1/gonum/mat"

// Of returns the eigenvalues of a symmetric matrix, ascending, and a unit eigenvector for each.
// It returns none if the iteration fails.
func Of(a mat.Symmetric) (values []float64, vectors [][]float64) {
	var decomposition mat.EigenSym
	if !decomposition.Factorize(a, true) {
		return nil, nil
	}
	var columns mat.Dense
	decomposition.VectorsTo(&columns)
	values = decomposition.Values(nil)
	vectors = make([][]float64, len(values))
	for k := range vectors {
		vectors[k] = mat.Col(nil, k, &columns)
	}
	return values, vectors
}
