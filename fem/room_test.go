package fem

import (
	"errors"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
)

func TestMatrixTooLargeIsRefusedBeforeItIsMade(t *testing.T) {
	if memory.Available() == 0 {
		t.Skip("the free memory is not known here")
	}
	s := build.PinchedHemisphere(build.Square(mesh.Quad4, 2), 0.04, 1)
	st, err := newAnalysis(t.Context(), s.Model, Options{Threads: 1}, nil).prepare()
	if err != nil {
		t.Fatal(err)
	}
	dense := sparse.NewPattern([]int32{1e7}, func(func([]int32) bool) {})
	err = st.affordMatrix(dense)
	if !errors.As(err, new(*Failure)) || !strings.Contains(err.Error(), "10000000 equations needs 800000.00 GB more memory") {
		t.Errorf("the error is %v", err)
	}
}
