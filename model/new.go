package model

import (
	"fmt"
	"strconv"
	"strings"

	"mcadmin/internal/sipid"
)

// New returns a document that is valid for a release with nothing in it but its address.
// For a service configuration, the reference's ID is the organisation's domain.
func New(ref Ref, release Release) (*Document, error) {
	table := TableOf(ref.Kind)
	if table == nil {
		return nil, fmt.Errorf("a new %s cannot be made; import one instead", strings.ToLower(ref.Kind.Info().Label))
	}
	root := fmt.Sprintf(`<%s xmlns="%s"`, table.root.Name, table.root.NS)
	for _, ns := range map[Kind][]Namespace{KindProfile: {nsPolicy}, KindGroup: {nsLists, nsPolicy, nsOMA, nsGroupInfo}}[ref.Kind] {
		root += fmt.Sprintf(` xmlns:%s="%s"`, usualPrefixes[ns], ns)
	}
	d, err := Parse([]byte(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + root + "/>\n"))
	if err != nil {
		return nil, err
	}
	d.release = release
	d.fill(table.Root(), d.top, true)
	if err := d.Apply(append([]Edit{Identify{ref}}, startingEdits(d, ref)...)...); err != nil {
		return nil, err
	}
	return d, nil
}

// NewFrom returns a copy of a document under another address, without what belongs to the original alone:
// its names and aliases, pre-selection, off-network identities and regrouping.
func NewFrom(source *Document, ref Ref) (*Document, error) {
	if source.kind != ref.Kind || TableOf(ref.Kind) == nil {
		return nil, fmt.Errorf("a %s cannot be made from this document", strings.ToLower(ref.Kind.Info().Label))
	}
	d := source.Clone()
	personal := personalFields[ref.Kind]
	if was, _ := source.Ref(); ref.Kind == KindProfile && sipid.Same(was.ID, ref.ID) {
		personal = []string{"Pre-selected-indication", "ProfileName"} // another profile of the same user
	}
	var edits []Edit
	for _, path := range personal {
		edits = append(edits, Unset{d.table.Root().At(path)})
	}
	if err := d.Apply(append(edits, Identify{ref})...); err != nil {
		return nil, err
	}
	if err := d.Apply(namingEdits(d, ref)...); err != nil {
		return nil, err
	}
	return d, nil
}

var personalFields = map[Kind][]string{
	KindProfile: {"Name", "ProfileName", "Pre-selected-indication", "Common/UserAlias/alias-entry", "Common/MCPTTUserID/display-name", "OffNetwork/User-Info-ID"},
	KindGroup: {
		"list-service/display-name", "list-service/on-network-temporary", "list-service/on-network-regrouped",
		"list-service/off-network-ProSe-layer-2-group-id", "list-service/off-network-IP-multicast-address",
	},
}

// namingEdits gives a profile the alias that the prose demands, made from its ID.
func namingEdits(d *Document, ref Ref) []Edit {
	aliases := d.table.Root().At("Common/UserAlias/alias-entry")
	if aliases.IsZero() || d.Has(aliases) {
		return nil
	}
	_, name, _ := strings.Cut(ref.ID, ":")
	if user, _, _ := strings.Cut(name, "@"); user != "" {
		name = user
	}
	return []Edit{Add{aliases, name}}
}

// startingEdits is what a new document needs beyond its rows' initial values.
func startingEdits(d *Document, ref Ref) []Edit {
	switch root := d.table.Root(); ref.Kind {
	case KindProfile:
		return append(namingEdits(d, ref), supply{root.At("OnNetwork")})
	case KindService:
		onNetwork := root.At("service-configuration-params/on-network")
		return []Edit{supply{onNetwork}, supply{onNetwork.At("fc-timers-counters/T25-mbs-conversation")}}
	}
	edits := []Edit{Serve{EnablerMCPTT, true}}
	for _, permission := range []string{"allow-initiate-conference", "join-handling"} {
		edits = append(edits, Set{d.table.MustField(permission), "true"})
	}
	return edits
}

// Identify writes an address into a document. A profile's rules that named the old user then name the new one.
type Identify struct{ Ref Ref }

// ApplyTo writes the address.
func (i Identify) ApplyTo(d *Document) error {
	root := d.table.Root()
	if i.Ref.Kind != d.kind || TableOf(d.kind) == nil {
		return fmt.Errorf("%s cannot be the address of this document", i.Ref)
	}
	if d.kind == KindService {
		if i.Ref.ID == "" {
			return nil
		}
		return Set{root.At("service-configuration-params/@domain"), i.Ref.ID}.ApplyTo(d)
	}
	id, err := ParseID(i.Ref.ID)
	if err != nil {
		return err
	}
	if d.kind == KindGroup {
		return Set{root.At("list-service/@uri"), id}.ApplyTo(d)
	}
	was, _ := d.Ref()
	index := i.Ref.Index
	if index == AnyIndex {
		index = 1
	}
	err = d.Apply(Set{root.At("@user-profile-index"), strconv.Itoa(index)}, Set{root.At("@XUI-URI"), id}, Set{root.At("Common/MCPTTUserID"), id})
	if err != nil || was.ID == "" || was.ID == id {
		return err
	}
	for _, rule := range d.rules() {
		for _, e := range namesIn(rule.e) {
			if sipid.Same(attrText(e, "id"), was.ID) {
				d.setAttr(e, "", "id", id)
			}
		}
	}
	return nil
}

func (i Identify) String() string { return "Change the ID to " + i.Ref.ID }
