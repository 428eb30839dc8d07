package vtk

import (
	"bytes"
	"encoding/binary"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"
)

// compression is named as a VTU file names it.
type compression string

const (
	uncompressed compression = ""
	withZlib     compression = "vtkZLibDataCompressor"
	withLZ4      compression = "vtkLZ4DataCompressor"
	withLZMA     compression = "vtkLZMADataCompressor"
)

// blockSize is the most whole doubles that fit in one deflate block.
const blockSize = 65528

// zlibLevel suits the effort to the data. Ids and connectivity have few repeats but many like bytes,
// so Huffman coding alone is both faster and tighter on them. Level 2 finds the repeats in coordinates and
// masks, and gives up at once on full-precision results, from which Huffman coding would take 5% at four times the cost.
func zlibLevel(n number) int {
	if n == i32 || n == i64 {
		return zlib.HuffmanOnly
	}
	return 2
}

// packer cuts arrays into blocks and compresses them in parallel. Blocks are independent, so the
// bytes do not depend on the number of workers.
type packer struct {
	compression compression
	jobs        chan *block
	buffers     sync.Pool
}

// block is one piece of an array: raw when it is sent to a worker, compressed once done is.
type block struct {
	data  *bytes.Buffer
	level int // of zlib
	done  *sync.WaitGroup
}

// packed is an array in binary form.
type packed struct {
	size   int // before compression
	blocks []*block
	done   sync.WaitGroup
}

// newPacker starts the workers; stop ends them.
func newPacker(c compression, workers int) *packer {
	p := &packer{compression: c, jobs: make(chan *block, 4*workers)}
	p.buffers.New = func() any { return bytes.NewBuffer(make([]byte, 0, lz4.CompressBlockBound(blockSize))) }
	for range workers {
		go p.work()
	}
	return p
}

func (p *packer) stop() { close(p.jobs) }

func (p *packer) buffer() *bytes.Buffer {
	b := p.buffers.Get().(*bytes.Buffer)
	b.Reset()
	return b
}

// work compresses blocks. Neither compressor can fail: the level is valid and the buffer has room.
func (p *packer) work() {
	byLevel := map[int]*zlib.Writer{}
	var fast lz4.Compressor
	for b := range p.jobs {
		raw, out := b.data, p.buffer()
		if p.compression == withZlib {
			if byLevel[b.level] == nil {
				byLevel[b.level], _ = zlib.NewWriterLevel(nil, b.level)
			}
			z := byLevel[b.level]
			z.Reset(out)
			_, _ = z.Write(raw.Bytes())
			_ = z.Close()
		} else {
			room := out.AvailableBuffer()[:out.Available()]
			n, _ := fast.CompressBlock(raw.Bytes(), room)
			out.Write(room[:n])
		}
		p.buffers.Put(raw)
		b.data = out
		b.done.Done()
	}
}

// pack starts on an array, and returns while its last blocks are still being compressed.
func (p *packer) pack(a array) *packed {
	result := &packed{}
	buffer := p.buffer()
	raw := buffer.AvailableBuffer()
	send := func() {
		buffer.Write(raw)
		b := &block{buffer, zlibLevel(a.number), &result.done}
		result.size += len(raw)
		result.blocks = append(result.blocks, b)
		if p.compression != uncompressed {
			result.done.Add(1)
			p.jobs <- b
		}
		buffer = p.buffer()
		raw = buffer.AvailableBuffer()
	}
	for v := range a.values {
		raw = a.number.appendBinary(raw, v)
		if len(raw) == blockSize {
			send()
		}
	}
	if len(raw) > 0 {
		send()
	}
	p.buffers.Put(buffer)
	return result
}

// header waits for the array and returns the table that precedes it: the number of blocks, their size,
// the size of a partial last one and each compressed size; or the size alone if it is not compressed.
func (p *packer) header(a *packed) []byte {
	a.done.Wait()
	table := []int{a.size}
	if p.compression != uncompressed {
		table = []int{len(a.blocks), blockSize, a.size % blockSize}
		for _, b := range a.blocks {
			table = append(table, b.data.Len())
		}
	}
	var header []byte
	for _, n := range table {
		header = binary.LittleEndian.AppendUint64(header, uint64(n))
	}
	return header
}

// drain writes the blocks of an array whose header has been taken, and reuses their memory.
func (p *packer) drain(a *packed, w io.Writer) {
	for _, b := range a.blocks {
		_, _ = w.Write(b.data.Bytes()) // the caller's writer keeps its first error
		p.buffers.Put(b.data)
	}
	a.blocks = nil
}
