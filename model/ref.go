package model

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
)

// AnyIndex is the Index of a reference that names a user but none of their profiles.
const AnyIndex = -1

// Ref names a document. It is comparable.
type Ref struct {
	Kind Kind
	// ID is the user or the group; for KindOther, the whole XCAP document selector.
	ID     string
	Index  int    // of a user profile
	Device string // of a device configuration
}

// ErrNoAddress reports a document whose content does not say where it belongs.
var ErrNoAddress = errors.New("the document does not say whose it is")

// String returns the DOC form: profile:ID#INDEX, group:ID, service, or a document selector.
func (r Ref) String() string {
	switch {
	case r.Kind == KindProfile && r.Index != AnyIndex:
		return "profile:" + r.ID + "#" + strconv.Itoa(r.Index)
	case r.Kind == KindProfile, r.Kind == KindGroup:
		return string(r.Kind) + ":" + r.ID
	case r.Kind == KindService:
		return "service"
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
	return info.AUID + "/" + fill.Replace(cmp.Or(template, info.Path))
}

// escapeSegment also escapes what a server would take for a dot segment or the node selector's separator.
func escapeSegment(s string) string {
	if s == "." || s == ".." || s == "~~" {
		return strings.NewReplacer(".", "%2E", "~", "%7E").Replace(s)
	}
	return url.PathEscape(s)
}

// ParseRef reads the DOC form. A profile without #INDEX gets AnyIndex.
func ParseRef(text string) (Ref, error) {
	kind, id, _ := strings.Cut(strings.TrimSpace(text), ":")
	switch {
	case Kind(kind) == KindService && id == "":
		return Ref{Kind: KindService}, nil
	case Kind(kind) == KindGroup && id != "":
		return Ref{Kind: KindGroup, ID: id}, nil
	case Kind(kind) == KindProfile && id != "":
		at := strings.LastIndexByte(id, '#')
		if at < 0 {
			return Ref{Kind: KindProfile, ID: id, Index: AnyIndex}, nil
		}
		index, err := strconv.ParseUint(id[at+1:], 10, 8)
		if err != nil || at == 0 {
			return Ref{}, fmt.Errorf("%q: write profile:ID#INDEX, with an index from 0 to 255", text)
		}
		return Ref{Kind: KindProfile, ID: id[:at], Index: int(index)}, nil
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
	return Ref{}, fmt.Errorf("%q names no document: write profile:ID, profile:ID#INDEX, group:ID, service, or an XCAP document selector", text)
}

var placeholder = regexp.MustCompile(`\{(id|index|device)\}`)

// MatchSelector is the reverse of [Ref.Selector].
func MatchSelector(kind Kind, template, selector string) (Ref, bool) {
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
