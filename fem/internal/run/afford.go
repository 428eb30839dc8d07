package run

import "github.com/lamina/lamina/fem/internal/memory"

// SmallerModel is the usual remedy for too little memory.
const SmallerModel = "use a coarser mesh or a larger machine"

// Afford fails unless there is memory for so many more bytes. A Go program that is refused memory, or outgrows its
// control group, ends with no chance to say why. So each phase that takes much asks first.
func (r *Run) Afford(bytes int64, task, remedy string) error {
	const gigabyte = 1e9
	free, short := memory.Short(bytes)
	if !short {
		return nil
	}
	return r.Failf("%s needs %.2f GB more memory, and %.2f GB is free; %s", task, float64(bytes)/gigabyte, float64(free)/gigabyte, remedy)
}
