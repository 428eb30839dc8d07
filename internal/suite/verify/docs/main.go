// Docs solves every benchmark and writes docs/verification.md with its plots. Run it in the repository's root.
//
// With -check it writes nothing, and fails if those files are stale. Either way it fails if a benchmark misses.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/lamina/lamina/internal/suite/verify"
)

const folder = "docs"

func main() {
	check := flag.Bool("check", false, "fail if the files are stale, instead of writing them")
	flag.Parse()
	if err := run(*check); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(check bool) error {
	if _, err := os.Stat(folder); err != nil {
		return fmt.Errorf("%w; run this in the repository's root", err)
	}
	chapters := verify.Chapters()
	var errs []error
	err := verify.Run(context.Background(), chapters, func(c verify.Chapter, t *verify.Table) {
		if t.Count()[verify.Miss] > 0 {
			errs = append(errs, errors.New(c.Text(t)))
		}
	})
	if err != nil {
		return err
	}
	files, err := verify.Pages(chapters)
	if err != nil {
		return err
	}
	fmt.Println(verify.Count(chapters...).All)
	for name, text := range files {
		errs = append(errs, update(filepath.Join(folder, name), text, check))
	}
	plots, err := filepath.Glob(filepath.Join(folder, verify.PlotFolder, "*.svg"))
	for _, path := range plots {
		if files[verify.PlotFolder+"/"+filepath.Base(path)] == nil {
			errs = append(errs, fmt.Errorf("%s belongs to no table; delete it", path))
		}
	}
	return errors.Join(append(errs, err)...)
}

func update(path string, text []byte, check bool) error {
	if !check {
		return errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, text, 0o666))
	}
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	slack := 0.0
	if filepath.Ext(path) == ".svg" {
		slack = 5 // pixels: what one unit in a value's last digit can move
	}
	if line := firstDifference(string(old), string(text), slack); line > 0 {
		return fmt.Errorf("%s:%d: this is stale; run go run ./internal/suite/verify/docs", path, line)
	}
	return nil
}

var decimal = regexp.MustCompile(`-?\d+\.(\d+)(?:e([-+]\d+))?`)

// firstDifference returns the number of the first line that differs, or 0. Decimals may differ by one unit in
// their last digit, or by slack, because round-off on another processor can tip a value over a rounding boundary.
func firstDifference(old, now string, slack float64) int {
	a := strings.Split(strings.ReplaceAll(old, "\r", ""), "\n")
	b := strings.Split(now, "\n")
	for i := range max(len(a), len(b)) {
		if i >= min(len(a), len(b)) || decimal.ReplaceAllString(a[i], "#") != decimal.ReplaceAllString(b[i], "#") {
			return i + 1
		}
		others := decimal.FindAllString(b[i], -1)
		for k, parts := range decimal.FindAllStringSubmatch(a[i], -1) {
			x, _ := strconv.ParseFloat(parts[0], 64)
			y, _ := strconv.ParseFloat(others[k], 64)
			exponent, _ := strconv.Atoi(parts[2])
			if math.Abs(x-y) > max(slack, 1.5*math.Pow10(exponent-len(parts[1]))) {
				return i + 1
			}
		}
	}
	return 0
}
