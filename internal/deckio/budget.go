package deckio

import (
	"fmt"

	"github.com/lamina/lamina/internal/limit"
)

// What the things that a deck can multiply cost in memory, roughly, in bytes.
const (
	MemberCost = 16
	NodeCost   = 128
	CellCost   = 256
	CardCost   = 1024
)

// Budget bounds what a deck makes by the deck's own size, since ranges, nested sets, instances and includes
// let a few lines ask for any amount. The zero value is that of an empty deck.
type Budget struct {
	size  int64 // bytes in all the files, as stored
	spent int64 // bytes that they have asked for
}

// Earn counts one of the deck's files, by its size as stored.
func (b *Budget) Earn(size int64) { b.size += size }

// Spend books count things at a cost each, or books nothing and says that they are too many. What is their name, in the plural.
func (b *Budget) Spend(count int, cost int64, what string) error {
	most := limit.Expanded(b.size)
	if count < 0 || count > limit.Count || b.spent+int64(count)*cost > most {
		return fmt.Errorf("this asks for more %s than the limit of %d MiB for a deck of this size allows; check the numbers", what, most>>20)
	}
	b.spent += int64(count) * cost
	return nil
}
