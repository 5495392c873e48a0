package workspace

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"mcadmin/model"
)

// Facts is what questions across documents need to know of one, kept so that it need not be parsed.
type Facts struct {
	Entry
	sortKey, grants string

	// Of a profile.
	Groups, Implicit, Aliases, Names, Callable []string
	// Targets are the IDs in the order of [model.EmergencyTargets], empty where none is set.
	Targets         []string
	MaxAffiliations int // -1 if unset
	Preselected     bool

	// Of a group.
	Members        []string
	MinimumToStart int
	HasList        bool     // false where the server withheld the members
	exceptions     []string // the grants, then the ID, of each member whose permissions differ from an ordinary one's

	ProSeID string // a user's own, or a group's layer-2 ID
}

// permissions lists each kind's permissions, in the order of the grants column.
var permissions = sync.OnceValue(func() map[model.Kind][]model.Field {
	all := map[model.Kind][]model.Field{}
	for _, kind := range []model.Kind{model.KindProfile, model.KindGroup} {
		all[kind] = slices.DeleteFunc(model.TableOf(kind).Fields(), func(f model.Field) bool { return f.Row().Type != model.Permission })
	}
	return all
})

// Permissions returns the permissions of profiles or of groups.
func Permissions(kind model.Kind) []model.Field { return slices.Clone(permissions()[kind]) }

var grantPositions = sync.OnceValue(func() map[model.Kind]map[string]int {
	all := map[model.Kind]map[string]int{}
	for kind, fields := range permissions() {
		all[kind] = map[string]int{}
		for i, f := range fields {
			all[kind][f.Row().Name] = i
		}
	}
	return all
})

// May reports whether the profile's user, or an ordinary member of the group, has the permission with an element name.
func (f *Facts) May(permission string) bool {
	at, ok := grantPositions()[f.Ref.Kind][permission]
	return ok && at < len(f.grants) && f.grants[at] == '1'
}

// MayMember reports whether a group's rules give one of its members a permission.
func (f *Facts) MayMember(id, permission string) bool {
	for _, exception := range f.exceptions {
		if exception[len(f.grants):] == id {
			return exception[grantPositions()[f.Ref.Kind][permission]] == '1'
		}
	}
	return f.May(permission)
}

func grantsOf(doc *model.Document, who model.Subject) string {
	grants := []byte(strings.Repeat("0", len(permissions()[doc.Kind()])))
	for _, granted := range doc.Granted(who) {
		grants[grantPositions()[doc.Kind()][granted.Row().Name]] = '1'
	}
	return string(grants)
}

func factsOf(ref model.Ref, doc *model.Document) *Facts {
	f, root := &Facts{Entry: Entry{Ref: ref}, MaxAffiliations: -1}, doc.Table().Root()
	get := func(path string) model.Value { return doc.Get(root.At(path)) }
	keys := func(path string) []string {
		return slices.DeleteFunc(doc.Keys(root.At(path)), func(key string) bool { return key == "" })
	}
	switch doc.Kind() {
	case model.KindProfile:
		f.Groups, f.Implicit = keys("OnNetwork/MCPTTGroupInfo"), keys("OnNetwork/ImplicitAffiliations")
		f.Aliases, f.Names = keys("OnNetwork/anyExt/FunctionalAliasList"), keys("Common/UserAlias")
		f.Callable = keys("Common/PrivateCall/PrivateCallList")
		for _, target := range model.EmergencyTargets() {
			f.Targets = append(f.Targets, doc.Get(target).Text)
		}
		if limit, err := strconv.Atoi(get("OnNetwork/MaxAffiliationsN2").Text); err == nil {
			f.MaxAffiliations = limit
		}
		f.Name = cmp.Or(get("Common/MCPTTUserID/display-name").Text, cmp.Or(f.Names...))
		f.Organisation, f.ParticipantType = get("Common/MissionCriticalOrganization").Text, get("Common/ParticipantType").Text
		f.Disabled, f.Preselected, f.ProSeID = get("Status").Text == "false", get("Pre-selected-indication").Bool(), get("OffNetwork/User-Info-ID").Text
		f.Size, f.grants = len(f.Groups), grantsOf(doc, model.Subject{ID: ref.ID})
	case model.KindGroup:
		root = root.At("list-service")
		f.Members, f.HasList = keys("list"), get("list").Present
		f.MinimumToStart, _ = strconv.Atoi(get("on-network-minimum-number-to-start").Text)
		f.Name, f.Organisation, f.Disabled = get("display-name").Text, get("owner").Text, get("on-network-disabled").Bool()
		f.Size, f.grants, f.ProSeID = len(f.Members), grantsOf(doc, model.Subject{Member: true}), get("off-network-ProSe-layer-2-group-id").Text
		if slices.ContainsFunc(doc.Items(root.At("ruleset")), func(rule model.Node) bool { return rule.Get("conditions/identity").Present }) {
			for _, id := range f.Members {
				if own := grantsOf(doc, model.Subject{ID: id, Member: true}); own != f.grants {
					f.exceptions = append(f.exceptions, own+id)
				}
			}
		}
		f.Temporary = get("on-network-temporary").Present
	default:
		f.Name = doc.Kind().Info().Label
	}
	return f
}
