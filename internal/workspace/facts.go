package workspace

import (
	"cmp"
	"context"
	"database/sql"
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

// TemporaryGroup is the Role of a group that joins others for a time.
const TemporaryGroup = "Temporary group"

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
		f.Organisation, f.Role = get("Common/MissionCriticalOrganization").Text, get("Common/ParticipantType").Text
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
		if get("on-network-temporary").Present {
			f.Role = TemporaryGroup
		}
	default:
		f.Name = doc.Kind().Info().Label
	}
	return f
}

// XML cannot hold these two characters, so no value does.
const (
	betweenParts = "\x1e"
	betweenItems = "\x1f"
)

func (f *Facts) lists() []*[]string {
	return []*[]string{&f.Groups, &f.Implicit, &f.Aliases, &f.Names, &f.Callable, &f.Targets, &f.Members, &f.exceptions}
}

func (f *Facts) encode() string {
	parts := []string{f.ProSeID, strconv.Itoa(f.MaxAffiliations), strconv.Itoa(f.MinimumToStart), bit(f.Preselected), bit(f.HasList)}
	for _, list := range f.lists() {
		parts = append(parts, strings.Join(*list, betweenItems))
	}
	return strings.Join(parts, betweenParts)
}

func bit(b bool) string { return map[bool]string{true: "1"}[b] }

func scanFacts(rows *sql.Rows) (*Facts, error) {
	f, data := &Facts{}, ""
	if err := rows.Scan(append(f.targets(), &f.sortKey, &f.grants, &data)...); err != nil {
		return nil, err
	}
	next := func() (part string) {
		part, data, _ = strings.Cut(data, betweenParts)
		return part
	}
	f.ProSeID = next()
	f.MaxAffiliations, _ = strconv.Atoi(next())
	f.MinimumToStart, _ = strconv.Atoi(next())
	f.Preselected, f.HasList = next() != "", next() != ""
	for _, list := range f.lists() {
		if part := next(); part != "" {
			*list = strings.Split(part, betweenItems)
		}
	}
	return f, nil
}

func readFacts(ctx context.Context, q querier, filter Filter) ([]*Facts, error) {
	filter.join = `CROSS JOIN facts ON facts.document = documents.id`
	sortHere := filter.Order == ByName && filter.Limit == 0 && filter.Offset == 0 // quicker than fetching them in that order
	if sortHere {
		filter.Order = Unsorted
	}
	query, args := filter.query(entryColumns + `, sort_key, grants, facts.data`)
	rows, err := q.QueryContext(ctx, query, args...)
	all, err := collect(rows, err, scanFacts)
	if sortHere {
		slices.SortFunc(all, func(a, b *Facts) int {
			return cmp.Or(cmp.Compare(ShelfOf(a.Ref.Kind), ShelfOf(b.Ref.Kind)), strings.Compare(a.sortKey, b.sortKey), cmp.Compare(a.id, b.id))
		})
	}
	return all, err
}

// Facts returns the facts of the documents that a filter selects. Those marked for deletion have none.
func (w *Workspace) Facts(ctx context.Context, filter Filter) ([]*Facts, error) {
	all, err := readFacts(ctx, w.reader, filter)
	return all, w.explain(err)
}

// Facts is [Workspace.Facts], with the action's changes so far.
func (tx *Tx) Facts(filter Filter) ([]*Facts, error) { return readFacts(tx.ctx, tx.sql, filter) }

// Problem is a finding without its fix, as commands and reports give it.
type Problem struct {
	Document string         `json:"document"`
	Severity model.Severity `json:"severity"`
	Rule     model.Rule     `json:"rule"`
	Field    string         `json:"field"`
	Line     int            `json:"line"`
	Message  string         `json:"message"`
}

// Place returns the document, with the line if there is one.
func (p Problem) Place() string {
	if p.Line == 0 {
		return p.Document
	}
	return p.Document + ":" + strconv.Itoa(p.Line)
}

// ProblemOf puts a finding in a document's name.
func ProblemOf(document string, f model.Finding) Problem {
	return Problem{document, f.Severity, f.Rule, f.Field.String(), f.Line, f.Message}
}

func encodeFindings(findings []model.Finding) string {
	parts := make([]string, len(findings))
	for i, f := range findings {
		parts[i] = strings.Join([]string{string(f.Severity), string(f.Rule), f.Field.String(), strconv.Itoa(f.Line), f.Message}, betweenItems)
	}
	return strings.Join(parts, betweenParts)
}

// Problems returns what the checks of each single document found when it was last changed.
func (w *Workspace) Problems(ctx context.Context) ([]Problem, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT kind, ident, number, device, problems FROM documents CROSS JOIN facts ON document = id WHERE errors + warnings > 0`)
	lists, err := collect(rows, err, func(rows *sql.Rows) (problems []Problem, err error) {
		var ref model.Ref
		var data string
		err = rows.Scan(&ref.Kind, &ref.ID, &ref.Index, &ref.Device, &data)
		for part := range strings.SplitSeq(data, betweenParts) {
			if v := strings.Split(part, betweenItems); len(v) == 5 {
				line, _ := strconv.Atoi(v[3])
				problems = append(problems, Problem{ref.String(), model.Severity(v[0]), model.Rule(v[1]), v[2], line, v[4]})
			}
		}
		return problems, err
	})
	return slices.Concat(lists...), w.explain(err)
}
