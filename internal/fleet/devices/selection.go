package devices

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model"
)

// Span is some serial numbers of one model, with both ends included.
type Span struct {
	Model       string
	First, Last int
}

// String says in a few words which devices they are.
func (s Span) String() string {
	switch {
	case s.First > s.Last:
		return "no device of model " + s.Model
	case s.First == 0 && s.Last == lastSerial:
		return "model " + s.Model
	case s.First == s.Last:
		return fmt.Sprintf("%s-%06d", s.Model, s.First)
	}
	return fmt.Sprintf("%s-%06d to %06d", s.Model, s.First, s.Last)
}

func (s Span) holds(d Device) bool {
	return d.Model == s.Model && d.Serial >= s.First && d.Serial <= s.Last
}

// Selection is the devices that a configuration names.
type Selection struct {
	Singles []Device
	Spans   []Span
}

// IsGeneral reports whether no device is named, so that the configuration is for all that no other one names.
func (s Selection) IsGeneral() bool { return len(s.Singles)+len(s.Spans) == 0 }

// Names reports whether a device is among those named.
func (s Selection) Names(d Device) bool {
	return slices.ContainsFunc(s.Singles, d.Is) || slices.ContainsFunc(s.Spans, func(span Span) bool { return span.holds(d) })
}

// String lists the first few of the devices.
func (s Selection) String() string {
	if s.IsGeneral() {
		return "all devices that no other names"
	}
	var parts []string
	for _, span := range s.Spans {
		parts = append(parts, span.String())
	}
	for _, device := range s.Singles {
		parts = append(parts, device.String())
	}
	return fleet.NameFew(parts)
}

// shared returns the devices that two selections both name.
func (s Selection) shared(other Selection) Selection {
	var both Selection
	for _, a := range s.Spans {
		for _, b := range other.Spans {
			span := Span{a.Model, max(a.First, b.First), min(a.Last, b.Last)}
			if a.Model == b.Model && span.First <= span.Last && !slices.Contains(both.Spans, span) {
				both.Spans = append(both.Spans, span)
			}
		}
	}
	for _, device := range slices.Concat(s.Singles, other.Singles) {
		if s.Names(device) && other.Names(device) && !both.Names(device) {
			both.Singles = append(both.Singles, device)
		}
	}
	return both
}

// described is a part of a document with the row that describes it. Unlike a field, it also reads a kind that has no table.
type described struct {
	node model.Node
	row  *schema.Row
}

func rootOf(doc *model.Document) described { return described{doc.Root(), kinds.Of(doc.Kind()).Root()} }

// all returns everything with a mark below the part.
func (d described) all(m mark.Mark) []described {
	path := d.row.PathTo(m, "")
	if path == "" {
		return nil
	}
	found := []described{d}
	for step := range strings.SplitSeq(path, "/") {
		var next []described
		for _, parent := range found {
			next = append(next, parent.children(step)...)
		}
		found = next
	}
	return found
}

func (d described) children(step string) (found []described) {
	row := d.row.At(step)
	for _, child := range d.node.Children() {
		if r := child.Field.Row(); r.Name == row.Name && r.Attribute == row.Attribute && (r.Attribute || r.NS == d.node.Field.Row().NS) {
			found = append(found, described{child, row})
		}
	}
	return found
}

func (d described) text(m mark.Mark) string {
	for _, part := range d.all(m) {
		return strings.Clone(part.node.Value().Text)
	}
	return ""
}

// SelectionOf reads which devices a configuration names. A range that cannot be read, or runs backwards, takes no device.
func SelectionOf(doc *model.Document) Selection {
	var s Selection
	root := rootOf(doc)
	for _, instance := range slices.Concat(root.all(mark.Instance), root.all(mark.DeviceInstances)) {
		if device := deviceOf(strings.Clone(instance.node.Value().Text)); device.URN != "" && !s.Names(device) {
			s.Singles = append(s.Singles, device)
		}
	}
	for _, m := range root.all(mark.DeviceModels) {
		s.Spans = append(s.Spans, spansOf(m)...)
	}
	return s
}

func spansOf(m described) []Span {
	code := m.text(mark.ModelCode)
	code = strings.Repeat("0", max(0, modelDigits-len(code))) + code
	var spans []Span
	add := func(first, last string) {
		low, lowErr := strconv.Atoi(first)
		high, highErr := strconv.Atoi(last)
		if lowErr != nil || highErr != nil {
			low, high = 1, 0
		}
		spans = append(spans, Span{code, low, high})
	}
	for _, serial := range m.all(mark.Serials) {
		add(serial.node.Value().Text, serial.node.Value().Text)
	}
	for _, serials := range m.all(mark.SerialRanges) {
		add(serials.text(mark.FirstSerial), serials.text(mark.LastSerial))
	}
	if spans == nil {
		return []Span{{code, 0, lastSerial}}
	}
	return spans
}

// ParseSpan reads a model's code with the first and the last of its serial numbers. An empty end is open.
func ParseSpan(code, first, last string) (Span, error) {
	var span Span
	span.Model, _ = schema.IMEIDigits(code) // it is only their first part
	if len(span.Model) != modelDigits || strings.Trim(span.Model, "0123456789") != "" {
		return span, errors.New("the model code is the first eight digits of the IMEI")
	}
	low, lowErr := strconv.ParseUint(cmp.Or(strings.TrimSpace(first), "0"), 10, 32)
	high, highErr := strconv.ParseUint(cmp.Or(strings.TrimSpace(last), strconv.Itoa(lastSerial)), 10, 32)
	switch {
	case lowErr != nil || highErr != nil || max(low, high) > lastSerial:
		return span, errors.New("a serial number is the six digits of the IMEI that follow the model code")
	case low > high:
		return span, errors.New("the first serial number is above the last")
	}
	span.First, span.Last = int(low), int(high)
	return span, nil
}

// Cover returns the edit that makes a new configuration of a kind with a table the master for some devices.
func Cover(kind model.Kind, span Span) model.Edit {
	models := kinds.Field(kind, mark.DeviceModels)
	batch := model.Batch{What: "Cover " + span.String(), Edits: []model.Edit{model.Add{List: models, ID: span.Model}}}
	if span.First == 0 && span.Last == lastSerial {
		return batch
	}
	ranges := kinds.In(models.Item(span.Model), mark.SerialRanges)
	batch.Edits = append(batch.Edits,
		model.Add{List: ranges},
		model.Set{Field: kinds.In(ranges.Nth(1), mark.FirstSerial), Value: fmt.Sprintf("%06d", span.First)},
		model.Set{Field: kinds.In(ranges.Nth(1), mark.LastSerial), Value: fmt.Sprintf("%06d", span.Last)})
	return batch
}
