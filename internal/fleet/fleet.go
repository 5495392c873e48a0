// Package fleet reads many documents at once, for the packages below it: checks, questions, editing, sheets and reports.
package fleet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// GroupKind returns the kind of groups.
func GroupKind() model.Kind { return kinds.For(schema.GroupDocument, "") }

// GroupRef returns the address of a group.
func GroupRef(id string) model.Ref { return model.Ref{Kind: GroupKind(), ID: id} }

// SystemRef returns the address of a service's configuration.
func SystemRef(service model.Service) model.Ref {
	return model.Ref{Kind: kinds.For(schema.ServiceConfiguration, service)}
}

// AdHocAvailable reports whether a service configuration has ad hoc calls switched on.
func AdHocAvailable(service *model.Document) bool {
	system := workspace.FactsOf(model.Ref{Kind: service.Kind()}, service).System
	return system != nil && system.AdHoc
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
// Later documents are read while use runs, so read must not look at what use changes.
func ReadEach[T any](ctx context.Context, w *workspace.Workspace, entries []workspace.Entry, progress work.Progress,
	read func(workspace.Entry, *model.Document) T, use func(workspace.Entry, T) error,
) error {
	settings, err := w.Settings(ctx)
	if err != nil {
		return err
	}
	entries = slices.DeleteFunc(slices.Clone(entries), func(e workspace.Entry) bool { return e.Head == 0 })
	parse := func(entry workspace.Entry) (none T, _ error) {
		data, err := w.Bytes(ctx, entry.Head)
		if err != nil {
			return none, err
		}
		doc, err := model.Parse(data)
		if err != nil {
			return none, err
		}
		doc.SetRelease(settings.Release())
		return read(entry, doc), nil
	}
	return work.InOrder(ctx, entries, parse, work.Counted(progress, len(entries), use))
}

// NameFew joins the first of some names, and counts the rest.
func NameFew(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}
