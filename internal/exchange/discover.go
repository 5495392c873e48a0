package exchange

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// Discover lists the documents in a user's directory on both servers. An empty user means the one in the settings.
// Refresh reads that directory again from then on.
func (s *Session) Discover(ctx context.Context, xui string) ([]model.Ref, error) {
	refs, err := s.listDirectory(ctx, xui)
	if err != nil {
		return nil, err
	}
	return refs, s.noteDirectory(ctx, xui, len(refs))
}

func (s *Session) listDirectory(ctx context.Context, xui string) (refs []model.Ref, err error) {
	xui = s.directoryUser(xui)
	offered := false
	for _, client := range slices.Compact([]*xcapclient.Client{s.servers.CMS, s.servers.GMS}) {
		listed, err := client.Directory(ctx, xui)
		if refusal := (*xcapclient.StatusError)(nil); errors.As(err, &refusal) && !Hopeless(err) && !errors.Is(err, xcapclient.ErrForbidden) {
			continue
		} else if err != nil {
			return nil, err
		}
		offered = true
		for _, entry := range listed {
			if ref, ok := s.refOf(entry.Selector); ok {
				refs = append(refs, ref)
			}
		}
	}
	if !offered {
		return nil, ErrNoDirectory
	}
	return refs, nil
}

// ErrNoDirectory reports a server that cannot list its documents.
var ErrNoDirectory = errors.New("the server offers no directory; pull by ID instead, and follow references from there")

func (s *Session) refOf(selector string) (model.Ref, bool) {
	// A server that knows only the IETF's applications keeps ours in folders of one of those.
	if parts := strings.SplitN(selector, "/", 5); len(parts) == 5 && parts[0] == "resource-lists" && parts[1] == "users" {
		selector = strings.Join([]string{parts[3], "users", parts[2], parts[4]}, "/")
	}
	for _, info := range model.Kinds() {
		if ref, ok := model.MatchSelector(info.Kind, s.settings.Get(workspace.PathKey(info.Kind)), selector); ok {
			return ref, true
		}
		if strings.HasPrefix(selector, info.AUID+"/") {
			return model.Ref{Kind: model.KindOther, ID: selector}, true
		}
	}
	return model.Ref{}, false
}

func (s *Session) directoryUser(xui string) string {
	return cmp.Or(xui, s.settings.Get(workspace.KeyDirectory), s.settings.Get(workspace.KeyUser), "sip:administrator@mcadmin.invalid")
}
