package vtk

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// unpacker turns the binary arrays of one file into their bytes.
type unpacker struct {
	order       binary.ByteOrder
	header      number
	compression compression
	budget      *budget

	inflater io.ReadCloser
	bytes    []byte
}

var errShort = errors.New("its data end too soon; the file is cut short or a count is wrong")

// table reads n sizes from the start of data.
func (u *unpacker) table(data []byte, n int) (sizes []int, rest []byte, err error) {
	if n > len(data)/u.header.size() {
		return nil, nil, errShort
	}
	values := make([]float64, n)
	u.header.decode(values, data, u.order)
	if slices.ContainsFunc(values, func(v float64) bool { return v > 1<<40 }) {
		return nil, nil, errors.New("its header is damaged; export the file again")
	}
	return wholes(values), data[n*u.header.size():], nil
}

// unpack returns the bytes of the array that data starts with. They are good until the next call.
func (u *unpacker) unpack(data []byte) ([]byte, error) {
	if u.compression == uncompressed {
		size, data, err := u.table(data, 1)
		if err != nil || size[0] > len(data) {
			return nil, errShort
		}
		return data[:size[0]], nil
	}
	head, data, err := u.table(data, 3)
	if err != nil {
		return nil, err
	}
	blocks, size, last := head[0], head[1], head[2]
	sizes, data, err := u.table(data, blocks)
	if err != nil || blocks == 0 {
		return nil, err
	}
	if last == 0 {
		last = size
	}
	if err := errors.Join(u.budget.spend(blocks-1, size), u.budget.spend(last, 1)); err != nil {
		return nil, err
	}
	total := (blocks-1)*size + last
	u.bytes = slices.Grow(u.bytes[:0], total)[:total]
	for i, n := range sizes {
		if n > len(data) {
			return nil, errShort
		}
		block := u.bytes[i*size:]
		if i < blocks-1 {
			block = block[:size]
		}
		if err := u.expand(block, data[:n]); err != nil {
			return nil, fmt.Errorf("a compressed block is damaged (%v); copy or export the file again", err)
		}
		data = data[n:]
	}
	return u.bytes, nil
}

var errBlockSize = errors.New("it is not of the declared size")

// expand fills block exactly.
func (u *unpacker) expand(block, data []byte) (err error) {
	var r io.Reader
	switch {
	case u.compression == withLZ4:
		if n, err := lz4.UncompressBlock(data, block); err != nil || n == len(block) {
			return err
		}
		return errBlockSize
	case u.compression == withLZMA:
		r, err = xz.ReaderConfig{DictCap: lzma.MinDictCap, SingleStream: true}.NewReader(bytes.NewReader(withDictionary(data, len(block))))
	case u.inflater == nil:
		u.inflater, err = zlib.NewReader(bytes.NewReader(data))
		r = u.inflater
	default:
		r = u.inflater
		err = u.inflater.(zlib.Resetter).Reset(bytes.NewReader(data), nil)
	}
	if err != nil {
		return err
	}
	if _, err := io.ReadFull(r, block); err != nil {
		return err
	}
	if n, err := r.Read(make([]byte, 1)); n == 0 && (err == nil || err == io.EOF) { // this checks the checksum
		return nil
	} else if n == 0 {
		return err
	}
	return errBlockSize
}

// withDictionary returns an xz stream that asks for no larger a dictionary than its content can use.
// VTK asks for up to 64 MiB in each block of 32 KiB, and the decoder would allocate that every time.
func withDictionary(stream []byte, size int) []byte {
	const start = 12 // of the first block's header, whose first byte gives its length
	if len(stream) <= start || len(stream) < start+4*int(stream[start])+4 {
		return stream
	}
	stream = bytes.Clone(stream)
	header := stream[start : start+4*int(stream[start])]
	if i := bytes.LastIndex(header, []byte{0x21, 1}) + 2; i >= 2 && i < len(header) { // LZMA2 and its one property
		header[i] = min(header[i], lzma.EncodeDictCap(int64(max(size, lzma.MinDictCap))))
		binary.LittleEndian.PutUint32(stream[start+len(header):], crc32.ChecksumIEEE(header))
	}
	return stream
}

// fromBase64 decodes text that may hold blanks, and several strings with their own padding.
func fromBase64(text []byte) (data []byte, err error) {
	if bytes.IndexByte(text, ' ') >= 0 || bytes.IndexByte(text, '\t') >= 0 {
		text = bytes.Join(bytes.Fields(text), nil)
	}
	data = make([]byte, 0, base64.RawStdEncoding.DecodedLen(len(text)))
	for part := range bytes.SplitSeq(text, []byte("=")) {
		data, err = base64.RawStdEncoding.AppendDecode(data, part)
		if err != nil {
			return nil, errors.New("its base64 text is damaged; copy or export the file again")
		}
	}
	return data, nil
}
