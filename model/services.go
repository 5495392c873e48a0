package model

import (
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// Enabler identifies a service in a group document.
type Enabler string

// The enablers that mcadmin knows. Any other is kept as it is.
const (
	EnablerMCPTT     Enabler = schema.EnablerPrefix + "mcptt"
	EnablerMCVideo   Enabler = schema.EnablerPrefix + "mcvideo"
	EnablerShortData Enabler = schema.EnablerPrefix + "mcdata.sds"
	EnablerFiles     Enabler = schema.EnablerPrefix + "mcdata.fd"
)

// Label names the service.
func (e Enabler) Label() string {
	switch e {
	case EnablerMCPTT:
		return "Push-to-talk (MCPTT)"
	case EnablerMCVideo:
		return "Video (MCVideo)"
	case EnablerShortData:
		return "Short messages (MCData)"
	case EnablerFiles:
		return "File distribution (MCData)"
	}
	return string(e)
}

// media holds what a service must name as its medium.
var media = []struct {
	enabler Enabler
	medium  mark.Mark
}{{EnablerMCPTT, mark.SpeechMedium}, {EnablerMCVideo, mark.VideoMedium}}

func (d *Document) serviceList() Field { return d.table.marked(mark.Services) }

func (c *checker) checkMedia() {
	d := c.doc
	list := d.serviceList()
	if list.IsZero() {
		return
	}
	for _, m := range media {
		service := list.Item(string(m.enabler))
		if f := service.marked(m.medium); d.Has(service) && !d.Has(f) {
			const message = "%s names no medium, so a server does not count the group as serving it."
			c.report(Warning, schema.RuleShall, list.Parent(), nil, message, m.enabler.Label()).Fix = Set{f, "true"}
		}
	}
}

// Enablers returns the services that a group serves. One that names none is taken for MCPTT.
func (d *Document) Enablers() []Enabler {
	var enablers []Enabler
	for _, key := range d.Keys(d.serviceList()) {
		enablers = append(enablers, Enabler(key))
	}
	if enablers == nil {
		return []Enabler{EnablerMCPTT}
	}
	return enablers
}

// Serves reports whether a group serves a service.
func (d *Document) Serves(service Service) bool {
	for _, enabler := range d.Enablers() {
		if strings.HasPrefix(string(enabler), schema.EnablerPrefix+strings.ToLower(string(service))) {
			return true
		}
	}
	return false
}

// Shows reports whether a form offers a field: always where the document holds it,
// and otherwise unless it is another release's form or belongs to a service that the group does not serve.
func (d *Document) Shows(f Field) bool {
	row := f.row
	movable := func(r *Row) bool { return r.places != nil } // it is written wherever the release has it
	served := row.Service == "" || !d.isGroup() || d.Serves(row.Service)
	if served && (row.Form == 0 || movable(row) || slices.ContainsFunc(row.Children, movable)) {
		return true
	}
	if d.Has(f) {
		return true
	}
	for _, rival := range row.parent.byName[row.step()] {
		if rival != row && d.Has(f.Parent().Child(rival)) {
			return false
		}
	}
	return row.Form == d.release && served
}

// Serve makes a group serve a service, or stop. The service's settings stay in the document.
type Serve struct {
	Enabler Enabler
	On      bool
}

// ApplyTo adds or removes the service, with the media that it needs. The last one cannot be removed.
func (s Serve) ApplyTo(d *Document) error {
	list := d.serviceList()
	if list.IsZero() {
		return fmt.Errorf("only a group has services")
	}
	item := list.Item(string(s.Enabler))
	enablers := d.Enablers()
	switch {
	case !s.On && len(enablers) == 1 && enablers[0] == s.Enabler:
		return fmt.Errorf("a group needs at least one service: switch another on first")
	case !s.On:
		return Unset{item}.ApplyTo(d)
	case d.Has(item):
		return nil
	case !d.Has(list) && s.Enabler != EnablerMCPTT:
		// MCPTT was implied, and would be lost by naming only the other.
		if err := (Serve{EnablerMCPTT, true}).ApplyTo(d); err != nil {
			return err
		}
	}
	if err := (Add{list, string(s.Enabler)}).ApplyTo(d); err != nil {
		return err
	}
	for _, m := range media {
		if m.enabler == s.Enabler {
			return Set{item.marked(m.medium), "true"}.ApplyTo(d)
		}
	}
	return nil
}

func (s Serve) String() string {
	if s.On {
		return "Serve " + s.Enabler.Label()
	}
	return "Stop serving " + s.Enabler.Label()
}
