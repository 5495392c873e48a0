package catalogue

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"time"
)

const (
	signOffElement element = "sign-off"
	requestElement element = "request"
	answerElement  element = "answer"
)

// Signature is who says that they did something, and when. Nothing proves it.
type Signature struct {
	Time   time.Time `xml:"time,attr" json:"time"`
	Author string    `xml:"by,attr" json:"author"`
}

// Sign returns the signature of what is done now.
func (c *Catalogue) Sign() Signature { return Signature{c.now, c.author} }

func (s Signature) check() error { return cmp.Or(checkTexts(s.Author), checkTime(s.Time)) }

func (s Signature) compare(other Signature) int {
	return cmp.Or(s.Time.Compare(other.Time), cmp.Compare(s.Author, other.Author))
}

func checkTime(t time.Time) error {
	if !isPlausible(t) {
		return errors.New("a time is missing or out of range")
	}
	return nil
}

// NewID returns an ID for a sign-off or a request that no colleague will choose.
func NewID() string { return rand.Text()[:16] }

// SignOff is a supervisor's word that a group is as it should be. Its IDs are those of its time.
type SignOff struct {
	ID    string `xml:"id,attr" json:"-"`
	Group string `xml:"group,attr" json:"-"`
	Signature
	Note string `xml:"note,attr,omitempty" json:"note"`
	// Digest stands in for Standings in a sign-off of release 1.0.0, which covered the members' IDs alone.
	Digest    string     `xml:"digest,attr,omitempty" json:"-"`
	Standings []Standing `xml:"standing" json:"-"`
	// Withdrawn says that it was undone. It stays in the log.
	Withdrawn bool `xml:"-" json:"withdrawn,omitempty"`
}

// Standing is the rights that some people have in a group, by their element names.
type Standing struct {
	Rights          string   `xml:"rights,attr,omitempty"` // with spaces between them
	Priority        string   `xml:"priority,attr,omitempty"`
	ParticipantType string   `xml:"type,attr,omitempty"`
	ListensOnly     bool     `xml:"listens-only,attr,omitempty"`
	Members         []string `xml:"member"`
	// Outsiders are no members, but the rules reach them: an ID, all of a domain as [sipid.AnybodyOf] writes it, or Anybody.
	Outsiders []string `xml:"outsider"`
}

// Anybody stands for every outsider whom no rule singles out.
const Anybody = "*"

func (s SignOff) key() key { return key{signOffElement, s.Group, s.ID} }

func (s SignOff) part() PartName { return signOffParts.shardOf(s.Group) }

func (s SignOff) check() error {
	err := cmp.Or(checkNeeded("a sign-off's ID or group", s.ID, s.Group), s.Signature.check(), checkTexts(s.Note, s.Digest))
	for _, standing := range s.Standings {
		err = cmp.Or(err, checkTexts(standing.Rights, standing.Priority, standing.ParticipantType),
			checkTexts(standing.Members...), checkTexts(standing.Outsiders...))
	}
	return err
}

// AddSignOff puts a sign-off into the log.
func (c *Catalogue) AddSignOff(s SignOff) { c.put(s) }

// SignOffs returns the whole log, the latest first.
func (c *Catalogue) SignOffs() (log []SignOff) {
	for _, name := range signOffParts.allShards() {
		for _, e := range c.part(name).entries {
			if s, ok := e.fact.(SignOff); ok {
				s.Withdrawn = e.removed
				log = append(log, s)
			}
		}
	}
	slices.SortFunc(log, func(a, b SignOff) int { return cmp.Or(b.compare(a.Signature), cmp.Compare(b.ID, a.ID)) })
	return log
}

// Wish is what a request asks for.
type Wish string

// The wishes.
const (
	WishRemove Wish = "remove"
	WishAdd    Wish = "add"
	WishNote   Wish = "note" // said in words only, so an administrator has to read it
)

// Request is a supervisor's wish for a change to a group. Its IDs are those of its time.
type Request struct {
	ID    string `xml:"id,attr"`
	Wish  Wish   `xml:"wish,attr"`
	Group string `xml:"group,attr"`
	User  string `xml:"user,attr,omitempty"`
	Signature
	Reason string `xml:"reason,attr,omitempty"`
	// Withdrawn says that it was taken back.
	Withdrawn bool `xml:"-"`
}

func (r Request) key() key { return key{element: requestElement, subject: r.ID} }

func (Request) part() PartName { return requestsPart }

func (r Request) check() error {
	err := cmp.Or(checkNeeded("a request's ID or group", r.ID, r.Group), r.Signature.check(), checkTexts(r.Reason, r.User))
	switch r.Wish {
	case WishRemove, WishAdd:
		return cmp.Or(err, checkNeeded("a request's user", r.User))
	case WishNote:
		return err
	}
	return fmt.Errorf("nobody can ask to %q", r.Wish)
}

// AddRequest notes a request.
func (c *Catalogue) AddRequest(r Request) { c.put(r) }

// WithdrawRequest takes a request back.
func (c *Catalogue) WithdrawRequest(id string) { c.remove(Request{ID: id}) }

// Requests returns every request that was ever made, the earliest first.
func (c *Catalogue) Requests() (requests []Request) {
	for _, e := range c.part(requestsPart).entries {
		if r, ok := e.fact.(Request); ok {
			r.Withdrawn = e.removed
			requests = append(requests, r)
		}
	}
	slices.SortFunc(requests, func(a, b Request) int { return cmp.Or(a.compare(b.Signature), cmp.Compare(a.ID, b.ID)) })
	return requests
}

// Answer is an administrator's decision on a request. Each administrator's is kept.
type Answer struct {
	Request  string `xml:"request,attr" json:"-"`
	Accepted bool   `xml:"accepted,attr" json:"accepted"`
	Signature
	Reason string `xml:"reason,attr,omitempty" json:"reason"`
}

func (a Answer) key() key { return key{answerElement, a.Request, a.Author} }

func (Answer) part() PartName { return requestsPart }

func (a Answer) check() error {
	return cmp.Or(checkNeeded("an answer's request", a.Request), a.Signature.check(), checkTexts(a.Reason))
}

// AddAnswer notes an answer, in place of the same author's earlier one.
func (c *Catalogue) AddAnswer(a Answer) { c.put(a) }

// Answers returns the answers to each request by its ID, the latest first.
func (c *Catalogue) Answers() map[string][]Answer {
	all := standing[Answer](c, requestsPart)
	slices.SortFunc(all, func(a, b Answer) int { return b.compare(a.Signature) })
	byRequest := map[string][]Answer{}
	for _, a := range all {
		byRequest[a.Request] = append(byRequest[a.Request], a)
	}
	return byRequest
}
