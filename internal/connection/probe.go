package connection

import (
	"context"
	"errors"
	"fmt"
	"net"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// Step is one thing that has to work for a connection.
type Step struct {
	Name   string `json:"step"`
	OK     bool   `json:"ok"`
	Detail string `json:"detail"`
}

// Test tries the connection, and returns the steps up to the first that fails.
func Test(ctx context.Context, settings workspace.Settings) []Step {
	servers, err := Open(settings, nil)
	switch {
	case errors.Is(err, ErrSignedOut):
		return []Step{{"Settings", true, ""}, {"Sign-in", false, err.Error()}}
	case err != nil:
		return []Step{{"Settings", false, err.Error()}}
	}
	defer servers.Close()
	service := model.Ref{Kind: model.KindService}.Selector(settings.Get(workspace.PathKey(model.KindService)))
	steps := append([]Step{{"Settings", true, ""}}, probe(ctx, servers.CMS, service, "")...)
	if servers.GMS != servers.CMS && steps[len(steps)-1].OK {
		group := model.Ref{Kind: model.KindGroup, ID: "sip:connection-test@mcadmin.invalid"}.Selector(settings.Get(workspace.PathKey(model.KindGroup)))
		steps = append(steps, probe(ctx, servers.GMS, group, "Group server: ")...)
	}
	return steps
}

// probe sends one request, whose error tells how far it got.
func probe(ctx context.Context, client *xcapclient.Client, selector, prefix string) (steps []Step) {
	doc, err := client.Get(ctx, selector, "")
	var lookup *net.DNSError
	for _, stage := range []struct {
		name   string
		failed bool
	}{
		{"Finding the server", errors.As(err, &lookup)},
		{"Connecting", errors.Is(err, xcapclient.ErrUnreachable)},
		{"Securing the connection", errors.Is(err, xcapclient.ErrCertificate)},
		{"Sign-in", errors.Is(err, xcapclient.ErrUnauthorized) || errors.Is(err, xcapclient.ErrForbidden)},
		{"Reading a document", err != nil && !errors.Is(err, xcapclient.ErrNotFound)},
	} {
		if stage.failed {
			return append(steps, Step{prefix + stage.name, false, err.Error()})
		}
		steps = append(steps, Step{prefix + stage.name, true, ""})
	}
	last := &steps[len(steps)-1]
	if client.URL("")[:5] != "https" {
		steps[2].Detail = "plain HTTP, so nothing is encrypted"
	}
	if err == nil {
		if parsed, err := model.Parse(doc.Body); err != nil || parsed.Kind() == model.KindOther {
			last.OK, last.Detail = false, "the answer is not a service configuration, so this is probably not the XCAP root"
		}
	} else if auids, err := client.Capabilities(ctx); err == nil {
		last.Detail = fmt.Sprintf("an XCAP server for %d kinds of document", len(auids))
	} else if prefix == "" {
		last.Detail = "the server answers, but has no service configuration there; if it should, check the XCAP root and the paths"
	}
	return steps
}
