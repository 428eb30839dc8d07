package casefile

import (
	"reflect"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

// heatKeys names the two parts of a temperature.
var heatKeys = [2]string{"value", "gradient"}

// temperature is a table of temperatures, which may leave out one of the two parts.
type temperature struct {
	table     *table
	nodes     []int
	parts     [2]scalar
	given     [2]bool
	amplitude model.Amplitude
}

// readTemperatures reads the tables under a key. One that picks no nodes covers the whole shell.
func (r *reader) readTemperatures(parent *table, key string) (temperatures []temperature) {
	parent.each(key, func(t *table) {
		t.need(heatKeys[:]...)
		own := temperature{table: t}
		if t.has(selectors...) {
			own.nodes = r.attached(t, r.nodes(t), true)
		} else {
			own.nodes = r.nodesOfCells(r.faces)
		}
		if key == "temperature" {
			own.amplitude = t.amplitude()
		}
		for i, part := range heatKeys {
			own.parts[i] = t.varying(part)
			own.given[i] = t.has(part)
			r.checkFinite(t, part, field{own.parts[i]}, own.nodes)
		}
		temperatures = append(temperatures, own)
	})
	return temperatures
}

// atEnd returns the temperature at the end of a step, with its amplitude worked in.
func (t temperature) atEnd(period float64) temperature {
	factor := t.amplitude.At(period, period)
	t.parts = [2]scalar{t.parts[0].times(factor), t.parts[1].times(factor)}
	t.amplitude = model.Amplitude{}
	return t
}

// complete turns tables into a model's temperatures, which have both parts. The part that a table leaves out stays
// as the tables before it give it, or else as those of the base do.
func complete(base, tables []temperature) (temperatures []model.Temperature) {
	if tables == nil {
		return nil
	}
	all := slices.Concat(base, tables)
	latest := [2]map[int]*temperature{{}, {}} // for each part and node, the last table that gives it as other than zero
	for i := range all {
		t := &all[i]
		if i >= len(base) {
			temperatures = append(temperatures, t.filled(latest)...)
		}
		for part, given := range t.given {
			for _, n := range t.nodes {
				switch {
				case !given || i == len(all)-1:
				case t.parts[part].isZero():
					delete(latest[part], n)
				default:
					latest[part][n] = t
				}
			}
		}
	}
	return temperatures
}

// filled returns a temperature for each of the sources from which the table's nodes have the part that it leaves out.
func (t *temperature) filled(latest [2]map[int]*temperature) (temperatures []model.Temperature) {
	left := slices.Index(t.given[:], false)
	if left < 0 {
		return []model.Temperature{t.with(t.parts, t.nodes)}
	}
	var sources []*temperature
	nodes := map[*temperature][]int{}
	for _, n := range t.nodes {
		source := latest[left][n]
		if nodes[source] == nil {
			sources = append(sources, source)
		}
		nodes[source] = append(nodes[source], n)
	}
	for _, source := range sources {
		parts := t.parts
		if source != nil {
			parts[left] = source.parts[left]
		}
		if source != nil && !reflect.DeepEqual(source.amplitude, t.amplitude) {
			t.table.errorf("", "these nodes keep the %s of line %d, which does not follow this amplitude; give value and gradient in one table",
				heatKeys[left], source.table.at(heatKeys[left]).Line)
		}
		temperatures = append(temperatures, t.with(parts, nodes[source]))
	}
	return temperatures
}

func (t *temperature) with(parts [2]scalar, nodes []int) model.Temperature {
	value, gradient := parts[0], parts[1]
	whole := model.Temperature{Nodes: nodes, Value: value.value, Gradient: gradient.value, Amplitude: t.amplitude, Origin: t.table.origin()}
	if (field{value, gradient}).varies() {
		whole.ValueAt = func(p [3]float64) (float64, float64) { return value.at(p), gradient.at(p) }
	}
	return whole
}
