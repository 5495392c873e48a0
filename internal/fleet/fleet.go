// Package fleet reads many documents at once, for the packages below it: checks, questions, editing, sheets and reports.
package fleet

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// The lists and fields that tie documents together.
const (
	PathMembers   = "list-service/list/entry"
	PathGroups    = "OnNetwork/MCPTTGroupInfo/entry"
	PathImplicit  = "OnNetwork/ImplicitAffiliations/entry"
	PathAliases   = "OnNetwork/anyExt/FunctionalAliasList/entry"
	PathName      = "Common/MCPTTUserID/display-name"
	pathNetwork   = "service-configuration-params/on-network/anyExt/"
	PathCatalogue = pathNetwork + "functional-alias-list/functional-alias-entry"
	PathAdHoc     = pathNetwork + "adhoc-group-call"
)

// ServiceRef is the address of the service configuration.
var ServiceRef = model.Ref{Kind: model.KindService}

// GroupRef returns the address of a group.
func GroupRef(id string) model.Ref { return model.Ref{Kind: model.KindGroup, ID: id} }

// ProfileField returns the field of a user profile at a path.
func ProfileField(path string) model.Field { return model.TableOf(model.KindProfile).Root().At(path) }

// GroupField returns the field of a group at a path.
func GroupField(path string) model.Field { return model.TableOf(model.KindGroup).Root().At(path) }

// ServiceField returns the field of the service configuration at a path.
func ServiceField(path string) model.Field { return model.TableOf(model.KindService).Root().At(path) }

// PermissionOf returns the permission of a kind with an element name.
func PermissionOf(kind model.Kind, name string) model.Field {
	all := workspace.Permissions(kind)
	return all[slices.IndexFunc(all, func(f model.Field) bool { return f.Row().Name == name })]
}

// FindPermission reads a profile's permission by its label or element name.
func FindPermission(text string) (model.Field, error) {
	for _, f := range workspace.Permissions(model.KindProfile) {
		if f.Row().IsCalled(text) || strings.EqualFold(text, f.Row().Name) {
			return f, nil
		}
	}
	f, err := model.TableOf(model.KindProfile).Field(text)
	if err == nil && f.Row().Type != model.Permission {
		err = errors.New(f.Label() + " is a setting, not a permission")
	}
	return f, err
}

// DocumentIfHeld returns a document, or nil if the workspace does not hold it.
func DocumentIfHeld(ctx context.Context, w *workspace.Workspace, ref model.Ref) (*model.Document, error) {
	doc, err := w.Document(ctx, ref)
	if errors.Is(err, workspace.ErrNotFound) {
		return nil, nil
	}
	return doc, err
}

// ReadEach parses documents on all cores, and hands what read makes of each to use, in order. Deleted ones are left out.
func ReadEach[T any](ctx context.Context, w *workspace.Workspace, entries []workspace.Entry, progress work.Progress,
	read func(workspace.Entry, *model.Document) T, use func(workspace.Entry, T) error,
) error {
	settings, err := w.Settings(ctx)
	entries, done := slices.DeleteFunc(slices.Clone(entries), func(e workspace.Entry) bool { return e.Head == 0 }), 0
	for batch := range slices.Chunk(entries, 128) {
		results := make([]T, len(batch))
		if err == nil {
			err = work.Each(ctx, len(batch), runtime.GOMAXPROCS(0), func(i int) error {
				data, err := w.Bytes(ctx, batch[i].Head)
				if err != nil {
					return err
				}
				doc, err := model.Parse(data)
				if err == nil {
					doc.SetRelease(settings.Release())
					results[i] = read(batch[i], doc)
				}
				return err
			})
		}
		for i := 0; err == nil && i < len(batch); i++ {
			err = use(batch[i], results[i])
		}
		done += len(batch)
		if err != nil {
			return err
		}
		progress.Report(done, len(entries))
	}
	return err
}

// NameFew joins the first of some names, and counts the rest.
func NameFew(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// TargetNeeds is what a group must allow for each emergency target that is a group. The others are users.
var TargetNeeds = []string{"allow-MCPTT-emergency-call", "allow-imminent-peril-call", "allow-MCPTT-emergency-alert"}
