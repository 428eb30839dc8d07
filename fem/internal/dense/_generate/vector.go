package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sweeper returns a function that emits a loop over n numbers: whole vectors, and then a masked one if some are left.
func (s isa) sweeper(n reg.Register) func(body func(j reg.Register, mask Op)) {
	whole, rest := copyOf(n), copyOf(n)
	ANDQ(I8(-s.lanes), whole)
	SUBQ(whole, rest)
	mask := s.mask(rest)
	return func(body func(reg.Register, Op)) {
		j, done := counter(), newLabel("swept")
		while(j, whole, func() {
			body(j, nil)
			ADDQ(Imm(uint64(s.lanes)), j)
		})
		TESTQ(rest, rest)
		JZ(done)
		body(j, mask)
		mark(done)
	}
}

func (s isa) axpy() {
	s.function("axpy", func() {
		x, y := value(Param("x").Base()), value(Param("y").Base())
		VBROADCASTSD(address(Param("alpha")), s.v(0))
		s.sweeper(value(Param("x").Len()))(func(j reg.Register, mask Op) {
			s.load(element(x, j), mask, s.v(1))
			s.load(element(y, j), mask, s.v(2))
			VFMADD231PD(s.v(0), s.v(1), s.v(2))
			s.store(s.v(2), mask, element(y, j))
		})
	})
}

// dots leaves the products of x with one row or four in the lanes of Y0.
func (s isa) dots(sweep func(func(reg.Register, Op)), x reg.Register, rows ...reg.Register) {
	for r := range rows {
		s.zero(s.v(r))
	}
	sweep(func(j reg.Register, mask Op) {
		s.load(element(x, j), mask, s.v(4))
		for r, row := range rows {
			s.load(element(row, j), mask, s.v(5))
			VFMADD231PD(s.v(4), s.v(5), s.v(r))
		}
	})
	for r := range rows {
		if s.wide() {
			VEXTRACTF64X4(Imm(1), s.v(r), ymm(4))
			VADDPD(ymm(4), ymm(r), ymm(r))
		}
	}
	if len(rows) == 1 {
		VEXTRACTF128(Imm(1), ymm(0), xmm(1))
		VADDPD(xmm(1), xmm(0), xmm(0))
		VHADDPD(xmm(0), xmm(0), xmm(0))
		return
	}
	VHADDPD(ymm(1), ymm(0), ymm(0))
	VHADDPD(ymm(3), ymm(2), ymm(2))
	VPERM2F128(Imm(0x21), ymm(2), ymm(0), ymm(1))
	VBLENDPD(Imm(0b1100), ymm(2), ymm(0), ymm(0))
	VADDPD(ymm(1), ymm(0), ymm(0))
}

func (s isa) dot() {
	s.function("dot", func() {
		s.dots(s.sweeper(value(Param("x").Len())), value(Param("x").Base()), value(Param("y").Base()))
		VMOVSD(xmm(0), address(ReturnIndex(0)))
	})
}

func (s isa) gemv() {
	s.function("gemv", func() {
		sweep := s.sweeper(value(Param("x").Len()))
		x, y := value(Param("x").Base()), value(Param("y").Base())
		a := value(Param("a").Base())
		stride := inBytes(Param("stride"))
		i, fours := counter(), value(Param("y").Len())
		ANDQ(I8(-4), fours)
		while(i, fours, func() {
			rows := make([]reg.Register, 4)
			for r := range rows {
				rows[r] = copyOf(a)
				ADDQ(stride, a)
			}
			s.dots(sweep, x, rows...)
			VMOVUPD(ymm(0), element(y, i))
			ADDQ(Imm(4), i)
		})
		while(i, address(Param("y").Len()), func() {
			s.dots(sweep, x, a)
			VMOVSD(xmm(0), element(y, i))
			ADDQ(stride, a)
			INCQ(i)
		})
	})
}

func prefetch() {
	Implement("Prefetch")
	Attributes(NOSPLIT)
	x, i := value(Param("x").Base()), counter()
	while(i, value(Param("x").Len()), func() {
		PREFETCHT0(element(x, i))
		ADDQ(Imm(8), i)
	})
	RET()
}
