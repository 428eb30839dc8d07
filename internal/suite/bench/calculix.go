package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// tolerance is how far the two programs' answers may differ. Their elements do, so this only shows that both solved
// the same problem.
const tolerance = 0.03

// versusCalculiX solves one deck with both programs.
type versusCalculiX struct {
	job             job
	frequency       bool // the answer is the first frequency, not the probe's deflection
	faster, smaller floor
}

func (c versusCalculiX) measure(b *bench) ([]row, error) {
	probe, err := c.job(b)
	if err != nil {
		return nil, err
	}
	samples, err := b.race(b.solve(), program{args: []string{"ccx", "job"}})
	if err != nil {
		return nil, err
	}
	ours, peer := samples[0], samples[1]
	rows := []row{
		alone("equations", whole, ours[0].Equations, floor{}),
		advantage("time against CalculiX", seconds, median(ours, wall), median(peer, wall), c.faster),
		advantage("peak memory", gigabytes, median(ours, memory), median(peer, memory), c.smaller),
	}
	dat, err := os.ReadFile(b.path("job.dat"))
	if err != nil {
		return rows, err
	}
	if c.frequency {
		theirs, err := firstFrequency(string(dat))
		if steps := ours[0].Steps; err != nil || len(steps) == 0 || len(steps[0].Frequencies) == 0 {
			return rows, errors.Join(errors.New("no frequencies to compare"), err)
		}
		return append(rows, agreement("first frequency", plain, ours[0].Steps[0].Frequencies[0], theirs, tolerance)), nil
	}
	theirs, err := lastDeflection(string(dat), probe)
	if err != nil {
		return rows, err
	}
	mine, err := b.deflection(probe)
	if err != nil {
		return rows, err
	}
	return append(rows, agreement("deflection", plain, mine, theirs, tolerance)), nil
}

// deflection solves the job again for its last frame alone, and returns the displacement of a node along z.
func (b *bench) deflection(node int) (float64, error) {
	if _, err := b.run(b.solve("-o", "last.vtu")); err != nil {
		return 0, err
	}
	return b.query("last.vtu", fmt.Sprintf(`m.point_data["displacement"][m.point_data["node_id"].ravel() == %d][0, 2]`, node))
}

// firstFrequency reads the lowest frequency, in cycles per time, from a .dat file.
func firstFrequency(dat string) (float64, error) {
	_, table, _ := strings.Cut(dat, "E I G E N V A L U E")
	return fourthColumn(table, 1)
}

// lastDeflection reads a node's last displacement along z from a .dat file.
func lastDeflection(dat string, node int) (float64, error) {
	return fourthColumn(dat[max(strings.LastIndex(dat, "displacements"), 0):], node)
}

// fourthColumn returns the fourth number of the first line that starts with the given one.
func fourthColumn(table string, key int) (float64, error) {
	for line := range strings.Lines(table) {
		if fields := strings.Fields(line); len(fields) >= 4 && fields[0] == strconv.Itoa(key) {
			return strconv.ParseFloat(fields[3], 64)
		}
	}
	return 0, errors.New("CalculiX printed no answer")
}
