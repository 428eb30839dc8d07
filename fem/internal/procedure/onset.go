package procedure

import "github.com/lamina/lamina/fem/internal/element"

// passOnset takes the structure from what the last step left acting to what acts at time 0 of this one, unreported.
// Loads, supports and temperatures that jump there go in proportion, by as many increments as that takes
// (theory.md, "Hand-over and onset").
func (p *path) passOnset() error {
	course, done := p.stage.Onset()
	back := p.take(course)
	p.inOnset = true
	defer func() {
		done()
		back()
		p.inOnset = false
		p.t = 0
		p.attempts = 0
	}()
	if err := p.checkSupports(); err != nil {
		return err
	}
	unbalanced, err := p.moves(element.Direction{Y: p.newton.y, Residual: 1})
	if err != nil {
		return err
	}
	jumps, err := p.moves(element.Direction{Y: p.newton.y, Rate: 1})
	if err != nil {
		return err
	}
	if unbalanced { // a link or a tie differs from the last step's
		if err := p.rebalance(); err != nil {
			return err
		}
	}
	p.warnOfUnstableStart()
	if !jumps {
		return nil
	}
	return climbAll(p)
}

// moves reports whether a direction's weights of the residual and its rate would move the structure by more than noise.
func (p *path) moves(d element.Direction) (bool, error) {
	err := p.sys.Follow(d)
	return !(max(p.sys.Size(d.Y)) <= p.newton.noise()), err
}
