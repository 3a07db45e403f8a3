package delivery

import "slices"

const (
	// A lane that waits for an endpoint costs a goroutine and a connection for each send, so there is room for thousands.
	healthySlots = 3000
	failingSlots = 1000
	// Beyond each lane's first small send, these bound the memory that sends hold until they are recorded.
	healthyBytes = 64 << 20
	failingBytes = 32 << 20
	// maxLaneBytes is one lane's share of that memory.
	maxLaneBytes = 16 << 20
	// sendBytes is about what a send's goroutine and connection hold, beside the payload.
	sendBytes = 32 << 10
)

// pool is the slots and the memory that a class of lanes shares. Failing endpoints have their own,
// so that they cannot take the healthy ones'.
type pool struct {
	slots, slotsInUse int
	freeBytes         int64
	// Both lines are first come, first served.
	slotLine, memoryLine []*lane
}

func (p *pool) isFull() bool { return p.slotsInUse >= p.slots }

func (p *pool) isCrowded() bool { return p.isFull() && len(p.slotLine) > 0 }

// charge is the memory that a send holds until it is recorded, and the pool that it came from.
type charge struct {
	pool  *pool
	bytes int64
}

// reserve takes the memory for a lane's next send, if there is any to spare. A lane's first send always starts in
// the end, so that slow endpoints cannot starve the others: a small one is free, and a large one waits in line.
func (p *pool) reserve(l *lane, payloadSize int) (charge, bool) {
	first := len(l.inFlight) == 0
	if first && payloadSize <= inlinePayloadBytes {
		return charge{pool: p}, true
	}
	// A payload is held about three times over: as read, in its envelope, and on its way out.
	bytes := int64(sendBytes + 3*payloadSize)
	othersFirst := len(p.memoryLine) > 0 && p.memoryLine[0] != l
	if othersFirst || bytes > p.freeBytes || !first && l.bytes+bytes > maxLaneBytes {
		if first && l.needsMemory == nil {
			l.needsMemory, p.memoryLine = p, append(p.memoryLine, l)
		}
		return charge{}, false
	}
	p.freeBytes -= bytes
	l.bytes += bytes
	return charge{p, bytes}, true
}

func (c charge) release(l *lane) {
	c.pool.freeBytes += c.bytes
	l.bytes -= c.bytes
}

func (l *lane) leaveMemoryLine() {
	if p := l.needsMemory; p != nil {
		l.needsMemory, p.memoryLine = nil, slices.DeleteFunc(p.memoryLine, func(other *lane) bool { return other == l })
	}
}

// pop takes the first of a line, and lets go of it.
func pop[T any](line *[]*T) *T {
	first := (*line)[0]
	(*line)[0] = nil
	if *line = (*line)[1:]; len(*line) == 0 {
		*line = nil
	}
	return first
}
