// Package fleet works across documents: reviews, questions, bulk edits, sheets and reports.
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
	pathMembers  = "list-service/list/entry"
	pathGroups   = "OnNetwork/MCPTTGroupInfo/entry"
	pathImplicit = "OnNetwork/ImplicitAffiliations/entry"
	pathAliases  = "OnNetwork/anyExt/FunctionalAliasList/entry"
	pathName     = "Common/MCPTTUserID/display-name"
	pathNetwork  = "service-configuration-params/on-network/anyExt/"
	pathCatalog  = pathNetwork + "functional-alias-list/functional-alias-entry"
	pathAdHoc    = pathNetwork + "adhoc-group-call"
)

var serviceRef = model.Ref{Kind: model.KindService}

func groupRef(id string) model.Ref { return model.Ref{Kind: model.KindGroup, ID: id} }

func inProfile(path string) model.Field { return model.TableOf(model.KindProfile).Root().At(path) }

func inGroup(path string) model.Field { return model.TableOf(model.KindGroup).Root().At(path) }

func inService(path string) model.Field { return model.TableOf(model.KindService).Root().At(path) }

// permissionOf returns the permission of a kind with an element name.
func permissionOf(kind model.Kind, name string) model.Field {
	all := workspace.Permissions(kind)
	return all[slices.IndexFunc(all, func(f model.Field) bool { return f.Row().Name == name })]
}

// FindPermission reads a profile's permission by its label or element name.
func FindPermission(text string) (model.Field, error) {
	for _, f := range workspace.Permissions(model.KindProfile) {
		if strings.EqualFold(text, f.Row().Label) || strings.EqualFold(text, f.Row().Name) {
			return f, nil
		}
	}
	f, err := model.TableOf(model.KindProfile).Field(text)
	if err == nil && f.Row().Type != model.Permission {
		err = errors.New(f.Label() + " is a setting, not a permission")
	}
	return f, err
}

// optional returns a document, or nil if the workspace does not hold it.
func optional(ctx context.Context, w *workspace.Workspace, ref model.Ref) (*model.Document, error) {
	doc, err := w.Document(ctx, ref)
	if errors.Is(err, workspace.ErrNotFound) {
		return nil, nil
	}
	return doc, err
}

// readEach parses documents on all cores, and hands what read makes of each to use, in order. Deleted ones are left out.
func readEach[T any](ctx context.Context, w *workspace.Workspace, entries []workspace.Entry, progress work.Progress,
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

// few joins the first of some names, and counts the rest.
func few(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}
