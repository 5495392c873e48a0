package model

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/schema"
)

// AnyIndex is the Index of a reference that names a user but none of their profiles.
const AnyIndex = -1

// Ref names a document. It is comparable.
type Ref struct {
	Kind Kind
	// ID is the user or the group; for a device configuration, its owner; for KindOther, the whole XCAP document selector.
	ID     string
	Index  int    // of a user profile or a location configuration
	Device string // of a device configuration: the device's instance ID, or a master's name
}

// ErrNoAddress reports a document whose content does not say where it belongs.
var ErrNoAddress = errors.New("the document does not say whose it is")

// String returns the DOC form: KIND for a service configuration, KIND:ID for a group, KIND:ID#INDEX for a user's document,
// KIND:NAME or KIND:OWNER#NAME for a device's, and a document selector for any other.
func (r Ref) String() string {
	spec := r.Kind.spec()
	switch {
	case spec.Scope == schema.Global:
		return spec.Name
	case spec.Scope == schema.User && r.Index != AnyIndex:
		return spec.Name + ":" + r.ID + "#" + strconv.Itoa(r.Index)
	case spec.Scope == schema.User, spec.Scope == schema.Group:
		return spec.Name + ":" + r.ID
	case spec.Scope == schema.Device:
		for _, id := range []string{r.Device, r.ID, r.ID + "#" + r.Device} {
			if parsed, err := parseDeviceRef(spec, id); err == nil && parsed == r {
				return spec.Name + ":" + id
			}
		}
	}
	return r.Selector("")
}

// MarshalText returns the DOC form.
func (r Ref) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads the DOC form.
func (r *Ref) UnmarshalText(text []byte) (err error) {
	*r = Ref{}
	if len(text) > 0 {
		*r, err = ParseRef(string(text))
	}
	return err
}

// Selector returns the escaped XCAP document selector: the AUID, then the template filled in.
// An empty template means the kind's usual one.
func (r Ref) Selector(template string) string {
	info := r.Kind.Info()
	if info.Kind == KindOther {
		return r.ID
	}
	fill := strings.NewReplacer("{id}", escapeSegment(r.ID), "{index}", strconv.Itoa(r.Index), "{device}", escapeSegment(r.Device))
	template = cmp.Or(template, info.Path)
	if master := r.Kind.spec().MasterPath; master != "" && r.ID != "" && !strings.Contains(template, "{id}") {
		template = master
	}
	return info.AUID + "/" + fill.Replace(template)
}

// escapeSegment also escapes what a server would take for a dot segment or the node selector's separator.
func escapeSegment(s string) string {
	if s == "." || s == ".." || s == "~~" {
		return strings.NewReplacer(".", "%2E", "~", "%7E").Replace(s)
	}
	return url.PathEscape(s)
}

// ParseRef reads the DOC form. A user's document without #INDEX gets AnyIndex.
func ParseRef(text string) (Ref, error) {
	kind, id, _ := strings.Cut(strings.TrimSpace(text), ":")
	switch spec := schema.Named(kind); {
	case spec.Scope == schema.Global && id == "":
		return Ref{Kind: Kind(kind)}, nil
	case id == "":
	case spec.Scope == schema.Group:
		return Ref{Kind: Kind(kind), ID: id}, nil
	case spec.Scope == schema.User:
		return parseUserRef(Kind(kind), id)
	case spec.Scope == schema.Device:
		return parseDeviceRef(spec, id)
	}
	selector := strings.TrimPrefix(strings.TrimSpace(text), "/")
	for _, info := range Kinds() {
		if ref, ok := MatchSelector(info.Kind, "", selector); ok {
			return ref, nil
		}
	}
	if parts := strings.Split(selector, "/"); len(parts) > 2 && parts[1] == "global" || len(parts) > 3 && parts[1] == "users" {
		return Ref{Kind: KindOther, ID: selector}, nil
	}
	return Ref{}, fmt.Errorf("%q names no document: write profile:ID, profile:ID#INDEX, group:ID, service, "+
		"KIND:ID for another kind, or an XCAP document selector", text)
}

func parseUserRef(kind Kind, id string) (Ref, error) {
	at := strings.LastIndexByte(id, '#')
	if at < 0 {
		return Ref{Kind: kind, ID: id, Index: AnyIndex}, nil
	}
	index, err := strconv.ParseUint(id[at+1:], 10, 8)
	if err != nil || at == 0 {
		return Ref{}, fmt.Errorf("%q: write %s:ID#INDEX, with an index from 0 to 255", string(kind)+":"+id, kind)
	}
	return Ref{Kind: kind, ID: id[:at], Index: int(index)}, nil
}

var userScheme = regexp.MustCompile(`^(?i:sips?|tel):`)

// parseDeviceRef reads OWNER#NAME. A user's ID alone means their general document, and any other word a name in a directory of its own.
func parseDeviceRef(spec *schema.Kind, id string) (Ref, error) {
	owner, device, both := strings.Cut(id, "#")
	switch {
	case owner == "" || both && device == "":
		return Ref{}, fmt.Errorf("%q: write %[2]s:NAME or %[2]s:OWNER#NAME", spec.Name+":"+id, spec.Name)
	case both:
		return deviceRef(spec, owner, device), nil
	case userScheme.MatchString(id):
		return deviceRef(spec, id, spec.GeneralName), nil
	}
	return deviceRef(spec, "", id), nil
}

// deviceRef gives each address one form. Without an owner, a document lies in the directory that is named after it.
func deviceRef(spec *schema.Kind, owner, device string) Ref {
	own := ownDirectory(device)
	ref := Ref{Kind: Kind(spec.Name), ID: cmp.Or(owner, own), Device: device}
	if ref.ID == own && spec.MasterPath != "" {
		ref.ID = ""
	}
	return ref
}

func ownDirectory(device string) string { return "sip:" + device }

var placeholder = regexp.MustCompile(`\{(id|index|device)\}`)

// MatchSelector is the reverse of [Ref.Selector].
func MatchSelector(kind Kind, template, selector string) (Ref, bool) {
	ref, ok := matchTemplate(kind, template, selector)
	if master := kind.spec().MasterPath; !ok && master != "" {
		return matchTemplate(kind, master, selector)
	}
	return ref, ok
}

func matchTemplate(kind Kind, template, selector string) (Ref, bool) {
	info := kind.Info()
	path, ok := strings.CutPrefix(selector, info.AUID+"/")
	want, have := strings.Split(cmp.Or(template, info.Path), "/"), strings.Split(path, "/")
	if !ok || len(want) != len(have) {
		return Ref{}, false
	}
	values := map[string]string{}
	for i := range want {
		segment, err := url.PathUnescape(have[i])
		if err != nil || !matchSegment(want[i], segment, values) {
			return Ref{}, false
		}
	}
	index, err := strconv.ParseUint(cmp.Or(values["{index}"], "0"), 10, 8)
	return Ref{Kind: kind, ID: values["{id}"], Index: int(index), Device: values["{device}"]}, err == nil
}

func matchSegment(template, segment string, values map[string]string) bool {
	if !strings.Contains(template, "{") {
		return segment == template
	}
	names := placeholder.FindAllString(template, -1)
	literals := placeholder.Split(template, -1)
	rest, ok := strings.CutPrefix(segment, literals[0])
	for i, name := range names {
		end := strings.LastIndex(rest, literals[i+1])
		if !ok || end <= 0 || cmp.Or(values[name], rest[:end]) != rest[:end] {
			return false
		}
		values[name], rest = rest[:end], rest[end+len(literals[i+1]):]
	}
	return ok && rest == ""
}
