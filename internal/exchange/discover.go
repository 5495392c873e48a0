package exchange

import (
	"cmp"
	"context"
	"errors"
	"net/url"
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
	listed, err := s.listDirectory(ctx, xui)
	if err != nil {
		return nil, err
	}
	return refsOf(listed), s.noteDirectory(ctx, xui, len(listed))
}

// listedDocument is one entry of a directory.
type listedDocument struct {
	ref   model.Ref
	place place
	etag  string // may be empty
}

func refsOf(listed []listedDocument) (refs []model.Ref) {
	for _, d := range listed {
		refs = append(refs, d.ref)
	}
	return refs
}

// place is where a document is on a server, however its path is escaped.
type place struct {
	server *xcapclient.Client
	path   string
}

func placeOf(server *xcapclient.Client, selector string) place {
	path, err := url.PathUnescape(selector)
	if err != nil {
		path = selector
	}
	return place{server, path}
}

func (s *Session) listDirectory(ctx context.Context, xui string) (all []listedDocument, err error) {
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
			selector := connection.StandardSelector(entry.Selector)
			if ref, ok := s.refOf(selector); ok {
				all = append(all, listedDocument{ref, placeOf(client, selector), entry.ETag})
			}
		}
	}
	if !offered {
		return nil, ErrNoDirectory
	}
	return all, nil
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
