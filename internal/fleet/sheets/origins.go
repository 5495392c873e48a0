package sheets

import (
	"encoding/binary"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Beside a trace for each cell, a stamp has these: which document the cells came from, the items of each list, and in a
// roster the other members of the group.

func userSubject(id string) uint64 { return hash(sipid.Key(id)) }

func memberSubject(group, member string) uint64 {
	return hash(sipid.Key(group) + " " + sipid.Key(member))
}

// sourceKey is the key of the trace that says which of a user's documents of a kind a row shows. It is empty where there was none.
func sourceKey(kind model.Kind) string { return "source of " + string(kind) }

// source is the document from which cells were exported.
type source struct {
	index    int
	onServer bool
}

func (s source) trace() trace {
	if s.onServer {
		return trace([]byte{byte(s.index), 1})
	}
	return trace([]byte{byte(s.index), 0})
}

func (m trace) source() (s source, found bool) {
	if len(m) != 2 {
		return source{}, false
	}
	return source{index: int(m[0]), onServer: m[1] == 1}, true
}

// numberKey is the key of the trace that holds the number in a row's column "profile".
const numberKey = "number of the row"

func itemsKey(list *Field) string { return "items of " + list.Key }

func itemTrace(key string) trace { return shortHash(sipid.Key(tidy(key))) }

func traceItems(keys []string) (all trace) {
	for _, key := range keys {
		all += itemTrace(key)
	}
	return all
}

func (m trace) items() map[trace]bool {
	items := map[trace]bool{}
	for ; len(m) >= shortHashSize; m = m[shortHashSize:] {
		items[m[:shortHashSize]] = true
	}
	return items
}

// Removing the members that an exported roster no longer lists needs to tell a deleted row from somebody who has joined
// since. A row cannot name all of 10,000 members. So the members' hashes are put in a ring, and each row names the few
// that follow its own, with the size and the sum of the whole.

const (
	ringKey   = "ring"
	followers = 6
)

// ringTraces returns the trace of each member of a group, by the member's subject.
func ringTraces(group string, members []string) map[uint64]trace {
	var sum uint64
	ring := make([]uint64, len(members))
	for i, member := range members {
		ring[i] = memberSubject(group, member)
		sum += ring[i]
	}
	slices.Sort(ring)
	traces := map[uint64]trace{}
	for i, own := range ring {
		words := []uint64{userSubject(group), uint64(len(ring)), sum}
		for step := range min(followers, len(ring)-1) {
			words = append(words, ring[(i+1+step)%len(ring)])
		}
		data, _ := binary.Append(nil, binary.BigEndian, words) // numbers of a fixed size
		traces[own] = trace(data)
	}
	return traces
}

// ring is what the remaining rows tell of a group's exported members.
type ring struct {
	size, sum uint64
	known     map[uint64]bool
	arcs      []arc
}

// arc is a stretch of the ring in which every member is known.
type arc struct{ from, to uint64 }

func (a arc) covers(subject uint64) bool { return subject-a.from <= a.to-a.from } // also across zero

// rings holds a ring for the subject of each group.
type rings map[uint64]*ring

func (all rings) add(own uint64, m trace) {
	const head = 3
	words := make([]uint64, len(m)/8)
	if _, err := binary.Decode([]byte(m), binary.BigEndian, words); err != nil || len(words) < head {
		return
	}
	r := all[words[0]]
	if r == nil {
		r = &ring{size: words[1], sum: words[2], known: map[uint64]bool{}}
		all[words[0]] = r
	}
	stretch := append([]uint64{own}, words[head:]...)
	for _, subject := range stretch {
		r.known[subject] = true
	}
	r.arcs = append(r.arcs, arc{own, stretch[len(stretch)-1]})
}

// sortOut tells which of a group's members who have no row were exported, and of which that cannot be told. The rest joined since.
func (r *ring) sortOut(group string, unlisted []string) (exported, doubtful []string) {
	var sum uint64
	for subject := range r.known {
		sum += subject
	}
	complete := uint64(len(r.known)) == r.size && sum == r.sum
	for _, member := range unlisted {
		subject := memberSubject(group, member)
		if r.known[subject] {
			exported = append(exported, member)
		} else if !complete && !slices.ContainsFunc(r.arcs, func(a arc) bool { return a.covers(subject) }) {
			doubtful = append(doubtful, member)
			sum += subject
		}
	}
	if sum == r.sum {
		return append(exported, doubtful...), nil
	}
	if newcomer := slices.IndexFunc(doubtful, func(member string) bool { return sum-memberSubject(group, member) == r.sum }); newcomer >= 0 {
		return append(exported, slices.Delete(doubtful, newcomer, newcomer+1)...), nil
	}
	return exported, doubtful
}
