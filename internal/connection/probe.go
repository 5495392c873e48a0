package connection

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

// Stage is one thing that has to work for a connection.
type Stage int

// The stages, in the order in which they are tried.
const (
	StageSettings Stage = iota
	StageFinding
	StageConnecting
	StageSecuring
	StageSignIn
	StageReading
	StageConditions
	StagePaths
)

var stageNames = [...]string{
	"Settings", "Finding the server", "Connecting", "Securing the connection", "Sign-in", "Reading a document", "Conditional writes", "Paths",
}

// Step is how a stage went on one server.
type Step struct {
	Stage  Stage  `json:"-"`
	Name   string `json:"step"`
	OK     bool   `json:"ok"`
	Detail string `json:"detail"`
	// Warning marks a step that passed, but whose detail needs attention.
	Warning bool `json:"warning,omitempty"`
	// Paths are the templates that were detected, where they differ from the settings.
	Paths map[workspace.Key]string `json:"paths,omitempty"`
}

func passed(stage Stage, detail string) Step {
	return Step{Stage: stage, Name: stageNames[stage], OK: true, Detail: detail}
}

func warned(stage Stage, detail string) Step {
	return Step{Stage: stage, Name: stageNames[stage], OK: true, Warning: true, Detail: detail}
}

func failed(stage Stage, detail string) Step {
	return Step{Stage: stage, Name: stageNames[stage], Detail: detail}
}

// Report is the steps of a test.
type Report []Step

// Failure returns the first step that failed. A report without one has read a document from each server.
func (r Report) Failure() (step Step, found bool) {
	at := slices.IndexFunc(r, func(s Step) bool { return !s.OK })
	if at < 0 {
		return Step{}, false
	}
	return r[at], true
}

// Paths returns the settings that would put the detected paths to use.
func (r Report) Paths() map[workspace.Key]string { return r[len(r)-1].Paths }

// Trial says what a test tries beyond the documents that the workspace knows.
type Trial struct {
	// IDs name users, groups or documents that the server is known to have.
	IDs []string
	// DetectPaths tries the paths that other servers use, for documents that are not at those of the settings.
	DetectPaths bool
	// Organisation is a name to try in the path of the service configuration.
	Organisation string
}

// Test tries a connection with some settings, which need not be stored yet. It never writes, to the server or the workspace.
func Test(ctx context.Context, w *workspace.Workspace, settings workspace.Settings, trial Trial) (Report, error) {
	samples, err := samplesOf(ctx, w, trial.IDs)
	if err != nil {
		return nil, err
	}
	servers, err := Open(settings, func(o *xcapclient.Options) { o.RetryDelay = 50 * time.Millisecond })
	switch {
	case errors.Is(err, ErrSignedOut):
		return Report{passed(StageSettings, ""), failed(StageSignIn, err.Error())}, nil
	case err != nil:
		return Report{failed(StageSettings, err.Error())}, nil
	}
	defer servers.Close()
	s := newSurvey(ctx, settings, servers, samples)
	s.run(trial.DetectPaths)
	report := append(Report{passed(StageSettings, "")}, s.steps(s.cms)...)
	if s.gms != s.cms && s.cms.fault == nil {
		for _, step := range s.steps(s.gms) {
			step.Name = "Group server: " + step.Name
			report = append(report, step)
		}
	}
	if trial.DetectPaths && s.cms.fault == nil && s.gms.fault == nil {
		report = append(report, s.detectPaths(trial.Organisation))
	}
	return report, ctx.Err()
}

// stageOf returns the stage that an error stops at. Those of StageReading concern one document only.
func stageOf(err error) Stage {
	var refusal *xcapclient.StatusError
	switch {
	case errors.As(err, new(*net.DNSError)):
		return StageFinding
	case errors.As(err, &refusal) && refusal.Status == http.StatusProxyAuthRequired:
		return StageConnecting
	case errors.Is(err, xcapclient.ErrUnreachable), errors.Is(err, xcapclient.ErrPassing) && refusal == nil:
		return StageConnecting
	case errors.Is(err, xcapclient.ErrCertificate):
		return StageSecuring
	case errors.Is(err, xcapclient.ErrUnauthorized):
		return StageSignIn
	}
	return StageReading
}

// steps returns a server's steps up to the first that fails.
func (s *survey) steps(at *server) []Step {
	root, _ := url.Parse(at.client.URL("")) // the client has parsed it
	steps := append(route(root), securing(root), s.signIn())
	stop, fault := stageOf(at.fault), at.fault
	if fault == nil && !at.admitted {
		stop = StageSignIn
		fault = at.forbidden
	}
	if fault != nil {
		return append(slices.DeleteFunc(steps, func(step Step) bool { return step.Stage >= stop }), failed(stop, fault.Error()))
	}
	reading := s.reading(at)
	if !reading.OK {
		return append(steps, reading)
	}
	return append(steps, reading, s.conditions(at))
}

// route returns the steps that lead to a server. Behind a proxy, this computer finds only the proxy.
func route(root *url.URL) []Step {
	proxy, _ := http.ProxyFromEnvironment(&http.Request{URL: root}) // an error here has failed the requests too
	if proxy == nil {
		return []Step{passed(StageFinding, root.Hostname()), passed(StageConnecting, root.Host)}
	}
	return []Step{passed(StageFinding, "left to the proxy "+proxy.Host), passed(StageConnecting, root.Host+", through the proxy")}
}

func securing(root *url.URL) Step {
	switch {
	case root.Scheme == "https":
		return passed(StageSecuring, "the server's certificate is trusted")
	case root.Hostname() == "localhost", net.ParseIP(root.Hostname()).IsLoopback():
		return passed(StageSecuring, "plain HTTP, within this computer")
	}
	return warned(StageSecuring, "plain HTTP, so nothing is encrypted")
}

func (s *survey) signIn() Step {
	switch s.settings.Get(workspace.KeyAuth) {
	case AuthNone:
		return passed(StageSignIn, "none is set")
	case AuthDigest, AuthAsserted:
		return passed(StageSignIn, "as "+s.settings.Get(workspace.KeyUser))
	}
	return passed(StageSignIn, "with an access token")
}

const askForID = "give the ID of a user or group that the server has, or detect its paths"

// reading passes only if a document was read, every one that the user named was, and no address gave another's.
func (s *survey) reading(at *server) Step {
	var read []string
	var doubts []error
	var reason error // why the most telling attempt failed
	for _, a := range s.attemptsAt(at) {
		switch {
		case a.err == nil && !slices.Contains(read, a.ref.String()):
			read = append(read, a.ref.String())
		case a.err == nil:
		case a.named != "" && s.wasRead(func(other attempt) bool { return other.named == a.named }):
		case a.named != "" && errors.Is(a.err, xcapclient.ErrNotFound) && s.namedFailsWorse(a.named):
		case a.named != "", errors.Is(a.err, errAnother):
			asked := cmp.Or(a.named, a.ref.String())
			return failed(StageReading, fmt.Sprintf("%s: %v; check the ID and the XCAP root, or detect the paths", asked, a.err))
		case a.expected && !s.wasRead(func(other attempt) bool { return other.ref.Kind == a.ref.Kind }):
			doubts = append(doubts, a.failure())
			fallthrough
		default:
			if reason == nil || errors.Is(reason, xcapclient.ErrNotFound) && !errors.Is(a.err, xcapclient.ErrNotFound) {
				reason = a.failure()
			}
		}
	}
	switch {
	case read == nil && reason != nil && !errors.Is(reason, xcapclient.ErrNotFound):
		return failed(StageReading, reason.Error())
	case read == nil && doubts != nil:
		return failed(StageReading, doubts[0].Error()+"; check the XCAP root, or detect the paths")
	case read == nil:
		return failed(StageReading, "the server answers, but no document was found to read; check the XCAP root, "+askForID)
	}
	detail := "read " + read[0]
	if len(read) > 1 {
		detail += fmt.Sprintf(" and %d more", len(read)-1)
	}
	switch {
	case doubts != nil && errors.Is(doubts[0], xcapclient.ErrPassing):
		return warned(StageReading, detail+", but not "+doubts[0].Error())
	case doubts != nil:
		return warned(StageReading, detail+", but not "+doubts[0].Error()+"; try detecting the paths")
	case at == s.cms && s.ignoresNumbers:
		return warned(StageReading, detail+", but the server answers every profile number with the same profile; try detecting the paths")
	}
	return passed(StageReading, detail)
}

// conditions goes by the ETags alone: whether the server obeys a condition shows only when it is written to.
func (s *survey) conditions(at *server) Step {
	const risk = "; a push still looks before it writes, but cannot see a colleague's write in that same moment"
	for _, a := range s.attemptsAt(at) {
		switch {
		case a.err != nil:
		case a.etag == "":
			return warned(StageConditions, "no, the server gives no ETag"+risk)
		case strings.HasPrefix(a.etag, "W/"):
			return warned(StageConditions, "only if the server matches its weak ETags, and a push says when it does not"+risk)
		}
	}
	return passed(StageConditions, "yes, each write will name the version that it replaces (If-Match)")
}
