package system

import (
	"errors"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
)

func TestMatrixTooLargeIsRefusedBeforeItIsMade(t *testing.T) {
	if memory.Available() == 0 {
		t.Skip("the free memory is not known here")
	}
	full := sparse.NewPattern([]int32{1e7}, func(func([]int32) bool) {})
	err := NewSolver(&run.Run{}).affordMatrix(full)
	if !errors.As(err, new(*run.Failure)) || !strings.Contains(err.Error(), "10000000 equations needs 800000.00 GB more memory") {
		t.Errorf("the error is %v", err)
	}
}
