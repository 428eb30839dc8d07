package limit_test

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/internal/limit"
)

func TestAFileMayExpandAHundredfoldUpToTheLimit(t *testing.T) {
	const mib = 1 << 20
	for size, want := range map[int64]int64{0: 256 * mib, 3 * mib: 556 * mib, 200 * mib: limit.Bytes, math.MaxInt64: limit.Bytes} {
		if got := limit.Expanded(size); got != want {
			t.Errorf("%d bytes may expand to %d, want %d", size, got, want)
		}
	}
}

func TestADeclaredCountMustFitInWhatIsLeft(t *testing.T) {
	for _, c := range []struct {
		count, size, left int
		want              string
	}{
		{0, 8, 0, ""},
		{10, 8, 80, ""},
		{10, 8, 79, "10 nodes are declared, but only 79 bytes follow"},
		{5, 0, 5, ""}, // an item takes a byte at least
		{6, 0, 5, "cut short"},
		{math.MaxInt/4 + 1, 8, 80, "cut short"}, // the product would wrap round to 0
		{-1, 8, 80, "the number of nodes is -1"},
	} {
		err := limit.Fits(c.count, c.size, c.left, "nodes")
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%+v gives %v", c, err)
		}
	}
}

func TestAReaderFailsOnlyPastItsLimit(t *testing.T) {
	text := strings.Repeat("lamina", 1000) // several reads
	if got, err := io.ReadAll(limit.Reader(strings.NewReader(text), 6000)); err != nil || string(got) != text {
		t.Errorf("at its limit it gives %d bytes and %v", len(got), err)
	}
	if _, err := io.ReadAll(limit.Reader(strings.NewReader(text), 5999)); err == nil {
		t.Error("a byte too many passes")
	}
}
