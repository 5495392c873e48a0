package sheets

import (
	"encoding/binary"
	"slices"
)

// An export that is declared complete lacks both those whose rows were deleted and those who came after it. To tell them apart,
// each row's stamp holds the sum of the subjects that were exported from its organisation.

const censusKey = "census"

func organisationTrace(name string) trace { return shortHash(foldName(name)) }

// censusTraces returns the trace for the rows of each organisation, by its organisationTrace.
func censusTraces(rows []userRow) map[trace]trace {
	type counted struct {
		organisation trace
		subject      uint64
	}
	seen, sums := map[counted]bool{}, map[trace]uint64{}
	for _, row := range rows {
		if user := (counted{row.organisation(), userSubject(row.id)}); !seen[user] {
			seen[user] = true
			sums[user.organisation] += user.subject
		}
	}
	traces := map[trace]trace{}
	for organisation, sum := range sums {
		traces[organisation] = trace(binary.BigEndian.AppendUint64([]byte(organisation), sum))
	}
	return traces
}

func (r userRow) organisation() trace { return organisationTrace(r.docs[0].Organisation) }

// census is what the remaining rows tell of an organisation's exported users.
type census struct {
	organisation trace
	exports      map[trace]bool
	stamped      map[uint64]bool
	deleted      uint64 // the sum of the subjects whose rows are gone
}

func newCensus(organisation string) *census {
	return &census{organisation: organisationTrace(organisation), exports: map[trace]bool{}, stamped: map[uint64]bool{}}
}

func (c *census) add(subject uint64, m trace) {
	if len(m) != shortHashSize+8 || m[:shortHashSize] != c.organisation {
		return
	}
	if !c.exports[m] {
		c.exports[m] = true
		c.deleted += binary.BigEndian.Uint64([]byte(m[shortHashSize:]))
	}
	if !c.stamped[subject] {
		c.stamped[subject] = true
		c.deleted -= subject
	}
}

// neverExported returns the subjects of those unlisted users who were not in the export. It reports false if that cannot be told.
func (c *census) neverExported(unlisted []string) (subjects []uint64, told bool) {
	if len(c.exports) == 0 {
		return nil, true
	}
	var sum uint64
	for _, id := range unlisted {
		if subject := userSubject(id); !c.stamped[subject] {
			subjects = append(subjects, subject)
			sum += subject
		}
	}
	most := 3
	if len(subjects) > 300 { // the search grows with the cube
		most = 1
	}
	if deleted, found := addingUpTo(c.deleted, subjects, most); found {
		return slices.DeleteFunc(subjects, func(subject uint64) bool { return slices.Contains(deleted, subject) }), true
	}
	return addingUpTo(sum-c.deleted, subjects, most)
}

// addingUpTo finds at most so many of some numbers that have a sum.
func addingUpTo(sum uint64, numbers []uint64, most int) (chosen []uint64, found bool) {
	if sum == 0 || most == 0 {
		return nil, sum == 0
	}
	for i, number := range numbers {
		if chosen, found = addingUpTo(sum-number, numbers[i+1:], most-1); found {
			return append(chosen, number), true
		}
	}
	return nil, false
}
