package store

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"
)

// In Postgres's binary format, each element of an array follows its length.
const (
	lengthBytes = 4
	nullLength  = math.MaxUint32
)

// registerArrays installs our own encoders for the array parameters of batched statements. pgx boxes every element
// and grows its buffer as it goes, which came to two fifths of all that a busy server allocated.
func registerArrays(types *pgtype.Map) {
	registerArray(types, pgtype.UUIDArrayOID, pgtype.UUIDOID, func(ids []uuid.UUID, to []byte) []byte {
		to = slices.Grow(to, len(ids)*(lengthBytes+len(uuid.Nil)))
		for i := range ids {
			to = appendElement(to, ids[i][:])
		}
		return to
	})
	registerArray(types, pgtype.TextArrayOID, pgtype.TextOID, func(texts []string, to []byte) []byte {
		to = growFor(to, texts)
		for _, text := range texts {
			to = appendElement(to, text)
		}
		return to
	})
	registerArray(types, pgtype.ByteaArrayOID, pgtype.ByteaOID, func(blobs [][]byte, to []byte) []byte {
		to = growFor(to, blobs)
		for _, blob := range blobs {
			if blob == nil {
				to = binary.BigEndian.AppendUint32(to, nullLength)
			} else {
				to = appendElement(to, blob)
			}
		}
		return to
	})
}

func growFor[T string | []byte](to []byte, elements []T) []byte {
	size := 0
	for _, element := range elements {
		size += lengthBytes + len(element)
	}
	// The statement's other arguments follow in the same buffer.
	return slices.Grow(to, size+size/4)
}

func appendElement[T string | []byte](to []byte, element T) []byte {
	return append(binary.BigEndian.AppendUint32(to, uint32(len(element))), element...)
}

func registerArray[T any](types *pgtype.Map, arrayOID, elementOID uint32, appendAll func([]T, []byte) []byte) {
	element, _ := types.TypeForOID(elementOID)
	types.RegisterType(&pgtype.Type{Name: "_" + element.Name, OID: arrayOID, Codec: arrayCodec[T]{&pgtype.ArrayCodec{ElementType: element}, appendAll}})
}

// arrayCodec sends a []T itself, and leaves everything else to pgx.
type arrayCodec[T any] struct {
	*pgtype.ArrayCodec
	appendAll func(elements []T, to []byte) []byte
}

func (c arrayCodec[T]) PlanEncode(m *pgtype.Map, oid uint32, format int16, value any) pgtype.EncodePlan {
	if _, ours := value.([]T); ours && format == pgtype.BinaryFormatCode {
		return c
	}
	return c.ArrayCodec.PlanEncode(m, oid, format, value)
}

func (c arrayCodec[T]) Encode(value any, to []byte) ([]byte, error) {
	elements := value.([]T)
	const dimensions, mayHoldNulls, firstIndex = 1, 1, 1
	for _, word := range [...]uint32{dimensions, mayHoldNulls, c.ElementType.OID, uint32(len(elements)), firstIndex} {
		to = binary.BigEndian.AppendUint32(to, word)
	}
	return c.appendAll(elements, to), nil
}
