package fibre

import (
	"math"
	"testing"
)

func TestFoldCosineIsThatOfTheFoldAngle(t *testing.T) {
	if want := math.Cos(foldAngle); !(math.Abs(FoldCosine-want) <= 1e-15) {
		t.Errorf("FoldCosine is %v, want %v", FoldCosine, want)
	}
}
