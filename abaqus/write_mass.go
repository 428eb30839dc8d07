package abaqus

import (
	"cmp"
)

// writeMasses gives each point mass and rotary inertia an element.
func (w *writer) writeMasses() {
	var lines listing
	for _, m := range w.Masses {
		w.needNodes(m.Origin, m.Node)
		if m.Mass != 0 {
			lines.add("MASS", fields(m.Mass), m.Node)
		}
		if i := m.Inertia; i != [6]float64{} {
			lines.add("ROTARY INERTIA", fields(i[0], i[1], i[2], i[3], i[5], i[4]), m.Node)
			w.beyond("a rotary inertia", calculix)
		}
	}
	for _, card := range lines.cards {
		for _, value := range lines.rests[card] {
			set := "ELSET=" + w.newName("ELSET", "MASS")
			w.head.card("ELEMENT", "TYPE="+cmp.Or(when(card == "MASS", "MASS"), "ROTARYI"), set)
			for _, n := range lines.members[[2]string{card, value}] {
				w.lastID++
				w.head.line(w.lastID, w.id[node][n])
				if card == "MASS" {
					w.massAt[n] = append(w.massAt[n], len(w.id[element]))
				}
				w.id[element] = append(w.id[element], w.lastID)
			}
			w.card(card, set)
			w.line(value)
		}
	}
}
