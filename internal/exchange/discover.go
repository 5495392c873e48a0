package exchange

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"mcadmin/internal/connection"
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
	xui = cmp.Or(xui, connection.DirectoryUser(s.settings))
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
			if ref, ok := s.refOf(connection.StandardSelector(entry.Selector)); ok {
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
