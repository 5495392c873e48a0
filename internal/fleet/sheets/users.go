package sheets

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// userFields are the columns of a user sheet: every single value, and the lists of IDs that people keep in sheets.
func userFields() []model.Field {
	fields := slices.DeleteFunc(editing.SingleFields(), func(f model.Field) bool { return f.Row() == fleet.ProfileField(fleet.PathName).Row() })
	return slices.Concat([]model.Field{fleet.ProfileField(fleet.PathName), fleet.ProfileField(fleet.PathGroups), fleet.ProfileField(fleet.PathImplicit), fleet.ProfileField(fleet.PathAliases)}, fields)
}

func userField(heading string, fields []model.Field) (model.Field, error) {
	f, err := fieldNamed(strings.Replace(plain(heading), "organization", "organisation", 1), fields, model.Field.Label)
	if err == nil {
		return f, nil
	}
	exact, pathErr := model.TableOf(model.KindProfile).Field(heading)
	if pathErr != nil {
		if unknown := (*model.FieldError)(nil); errors.Is(err, errNoField) && errors.As(pathErr, &unknown) && len(unknown.Candidates) > 0 {
			err = errors.New("there is no such field; perhaps " + unknown.Candidates[0])
		}
		return f, err
	}
	if uri := exact.At("uri-entry"); !uri.IsZero() && !exact.Row().IsList() {
		exact = uri
	} else if list := exact.List(); !list.IsZero() && list.Row().Key != "" {
		exact = list
	}
	if row := exact.Row(); !exact.IsSingle() || row.Identity || row.IsContainer() && (!row.IsList() || row.Key == "") {
		return f, errors.New("this field cannot be a column")
	}
	return exact, nil
}

// userSheet is a user sheet whose headings have been read.
type userSheet struct {
	*reading
	userAt, indexAt, roleAt int
	fields                  map[int]model.Field
	order                   []int
	roles                   map[string][]editing.Setting
	byRef                   map[model.Ref]sheet.Row
	memberships             editing.MembershipChanges
	late                    faultList
}

func (r *reading) users() error {
	u := &userSheet{reading: r, userAt: columnOf(r.header, userHeadings...), indexAt: columnOf(r.header, "profile", "profile number"), roleAt: columnOf(r.header, "role"),
		roles: map[string][]editing.Setting{}, byRef: map[model.Ref]sheet.Row{}}
	fields := userFields()
	u.fields = r.columns(func(heading string) (model.Field, error) { return userField(heading, fields) }, u.userAt, u.indexAt, u.roleAt)
	u.order = slices.Sorted(maps.Keys(u.fields))
	known, missing, err := u.sortRows()
	if err == nil {
		err = r.tx.EditEach(known, r.options.Progress, u.change)
	}
	for batch := range slices.Chunk(missing, 128) {
		if err == nil {
			err = u.create(batch)
		}
	}
	if err = cmp.Or(r.take(&u.late), err); err != nil {
		return err
	}
	for ref, row := range u.byRef {
		if role := row.Cell(u.roleAt); role != "" {
			err = errors.Join(err, r.tx.AssignRole(ref, role))
		}
	}
	return errors.Join(err, u.memberships.Follow(r.tx, model.KindProfile))
}

// sortRows finds each row's profile, and reads the roles that the rows name.
func (u *userSheet) sortRows() (known, missing []model.Ref, err error) {
	for _, row := range u.rows {
		profiles, err := u.tx.Profiles(row.Cell(u.userAt))
		if err != nil {
			return nil, nil, err
		}
		profiles = slices.DeleteFunc(profiles, func(e workspace.Entry) bool { return e.Head == 0 })
		ref := model.Ref{Kind: model.KindProfile, ID: row.Cell(u.userAt), Index: 1}
		index, indexErr := strconv.ParseUint(row.Cell(u.indexAt), 10, 8)
		switch {
		case len(profiles) == 0 && u.id(row, u.userAt) == "":
			continue
		case indexErr == nil:
			ref.Index = int(index)
		case row.Cell(u.indexAt) != "":
			u.fault(row, u.indexAt, "a profile's number is from 0 to 255.")
		case len(profiles) > 1:
			u.fault(row, u.userAt, `this user has several profiles; say which in a column "profile".`)
		case len(profiles) == 1:
			ref = profiles[0].Ref
		}
		if first, again := u.byRef[ref]; again {
			row = u.repeats(first, row)
		} else if slices.ContainsFunc(profiles, func(e workspace.Entry) bool { return e.Ref == ref }) {
			known = append(known, ref)
		} else {
			missing = append(missing, ref)
		}
		u.byRef[ref] = row
		if name := row.Cell(u.roleAt); name != "" && u.roles[name] == nil {
			role, err := u.tx.Role(name)
			if err == nil {
				u.roles[name], err = editing.SettingsOf(role)
			}
			if err != nil {
				u.fault(row, u.roleAt, err.Error()+".")
			}
		}
	}
	return known, missing, nil
}

func (u *userSheet) create(refs []model.Ref) error {
	contents := make([]*workspace.Content, len(refs))
	err := work.Each(context.Background(), len(refs), runtime.GOMAXPROCS(0), func(i int) error {
		doc, err := model.New(refs[i], u.tx.Settings.Release())
		if err == nil {
			err = u.change(refs[i], doc)
			contents[i] = workspace.Prepare(refs[i], doc)
		}
		return err
	})
	for i := 0; err == nil && i < len(refs); i++ {
		err = u.tx.Create(contents[i])
	}
	return err
}

// change applies a row: its role first, so that the row's own cells win.
func (u *userSheet) change(ref model.Ref, doc *model.Document) error {
	row := u.byRef[ref]
	return u.memberships.Watch(ref, doc, func() error {
		if err := editing.ApplyAll(doc, u.roles[row.Cell(u.roleAt)]); err != nil {
			return err
		}
		read := reader(ref, doc)
		for _, column := range u.order {
			f, cell := u.fields[column], row.Cell(column)
			var err error
			switch {
			case cell == "":
			case f.Row().IsList():
				present := fleet.SetOf(doc.Keys(f))
				if ids := slices.DeleteFunc(splitList(f, cell), func(id string) bool { return present[id] }); cell != read(f) {
					err = doc.Apply(model.AddAll{List: f, IDs: ids})
				}
			default:
				var value string
				var changes bool
				value, changes, err = cellValue(f.Row(), cell, read(f))
				if changes {
					err = editing.Setting{Field: f, Value: value}.ApplyTo(doc)
				}
			}
			if err != nil {
				u.late.add(row, column, why(f.Row(), cell, err))
			}
		}
		return nil
	})
}

// reader returns a function that gives a field's value, or a list's IDs. It evaluates the rules once for all permissions.
func reader(ref model.Ref, doc *model.Document) func(model.Field) string {
	granted := map[*model.Row]bool{}
	for _, f := range doc.Granted(model.Subject{ID: ref.ID}) {
		granted[f.Row()] = true
	}
	return func(f model.Field) string {
		switch {
		case f.InForce():
			return strconv.FormatBool(granted[f.Row()])
		case f.Row().IsList():
			return strings.TrimSpace(strings.Join(doc.Keys(f), " "))
		}
		return doc.Get(f).Text
	}
}

func splitList(list model.Field, cell string) (items []string) {
	if list.KeyField().Row().Refers == "" {
		for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ';' || r == '\n' }) {
			items = append(items, strings.TrimSpace(item))
		}
		return items
	}
	return model.SplitIDs(cell)
}

// ExportUsers writes a user sheet of every profile.
func ExportUsers(ctx context.Context, w *workspace.Workspace, out sheet.Writer, progress work.Progress) error {
	entries, err := w.List(ctx, workspace.Filter{Category: workspace.Users})
	fields, header := userFields(), []string{"user", "profile"}
	for _, f := range fields {
		if found, err := userField(f.Label(), fields); err == nil && found.Row() == f.Row() {
			header = append(header, f.Label())
		} else {
			header = append(header, f.String())
		}
	}
	if err = errors.Join(err, out.Sheet("Users", header)); err != nil {
		return err
	}
	return fleet.ReadEach(ctx, w, entries, progress, func(entry workspace.Entry, doc *model.Document) []string {
		row, read := append(make([]string, 0, len(header)), entry.Ref.ID, strconv.Itoa(entry.Ref.Index)), reader(entry.Ref, doc)
		for _, f := range fields {
			row = append(row, exported(f.Row(), read(f)))
		}
		return row
	}, func(_ workspace.Entry, row []string) error { return out.Row(row) })
}
