package connection

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// server is what a test has learnt of one server.
type server struct {
	client    *xcapclient.Client
	fault     error // of the connection; nothing more is asked after one
	forbidden error
	admitted  bool // it has answered something other than 403
}

func (s *server) note(err error) {
	switch {
	case stageOf(err) < StageReading:
		s.fault = err
	case errors.Is(err, xcapclient.ErrForbidden):
		s.forbidden = err
	default:
		s.admitted = true
	}
}

// attempt is what came of asking for a sample.
type attempt struct {
	sample
	doc  *model.Document
	etag string
	err  error
}

func (a attempt) failure() error { return fmt.Errorf("%s: %w", a.ref, a.err) }

// survey reads sample documents, one at a time.
type survey struct {
	ctx      context.Context
	settings workspace.Settings
	cms, gms *server

	samples        []sample
	attempts       []attempt               // at the paths of the settings
	listedPaths    map[model.Kind][]string // the templates that the directory's entries follow
	ignoresNumbers bool
}

func newSurvey(ctx context.Context, settings workspace.Settings, servers Servers, samples []sample) *survey {
	s := &survey{ctx: ctx, settings: settings, samples: samples, cms: &server{client: servers.CMS}, listedPaths: map[model.Kind][]string{}}
	s.gms = s.cms
	if servers.GMS != servers.CMS {
		s.gms = &server{client: servers.GMS}
	}
	return s
}

func (s *survey) serverOf(kind model.Kind) *server {
	if kind == model.KindGroup {
		return s.gms
	}
	return s.cms
}

func (s *survey) template(kind model.Kind) string { return s.settings.Get(workspace.PathKey(kind)) }

func (s *survey) attemptsAt(at *server) []attempt {
	return slices.DeleteFunc(slices.Clone(s.attempts), func(a attempt) bool { return s.serverOf(a.ref.Kind) != at })
}

func (s *survey) wasRead(matches func(attempt) bool) bool {
	return slices.ContainsFunc(s.attempts, func(a attempt) bool { return a.err == nil && matches(a) })
}

// namedFailsWorse reports whether a bare ID, as a user's or as a group's, met something more telling than a 404.
func (s *survey) namedFailsWorse(named string) bool {
	return slices.ContainsFunc(s.attempts, func(a attempt) bool { return a.named == named && !errors.Is(a.err, xcapclient.ErrNotFound) })
}

// run asks for the samples. Where none was read, or to be thorough, it looks for more in the directory and in what it has read.
func (s *survey) run(thorough bool) {
	for _, one := range s.samples {
		s.attempts = append(s.attempts, s.ask(one, s.template(one.ref.Kind)))
	}
	for _, at := range slices.Compact([]*server{s.cms, s.gms}) {
		readHere := func(a attempt) bool { return s.serverOf(a.ref.Kind) == at }
		if thorough || !s.wasRead(readHere) {
			s.add(s.listed(at))
		}
		if thorough || !s.wasRead(readHere) {
			for _, a := range s.attempts {
				if a.err == nil {
					s.add(leadsOf(a.doc))
				}
			}
		}
	}
	at := slices.IndexFunc(s.attempts, func(a attempt) bool { return a.err == nil && a.ref.Kind == model.KindProfile })
	if template := s.template(model.KindProfile); at >= 0 && isNumbered(template) {
		unlikely := s.attempts[at].ref
		unlikely.Index = 254
		s.ignoresNumbers = errors.Is(s.ask(sample{ref: unlikely}, template).err, errAnotherNumber)
	}
}

// add asks for more samples, of the kinds that have too few.
func (s *survey) add(more []sample) {
	for _, one := range more {
		others := slices.DeleteFunc(s.samplesOf(one.ref.Kind), func(other sample) bool { return other.named != "" })
		repeated := slices.ContainsFunc(others, func(other sample) bool { return other.ref == one.ref && other.expected == one.expected })
		if len(others) < 2*samplesOfAKind && !repeated {
			s.samples = append(s.samples, one)
			s.attempts = append(s.attempts, s.ask(one, s.template(one.ref.Kind)))
		}
	}
}

func (s *survey) samplesOf(kind model.Kind) []sample {
	return slices.DeleteFunc(slices.Clone(s.samples), func(one sample) bool { return one.ref.Kind != kind })
}

func isNumbered(template string) bool { return strings.Contains(template, "{index}") }

// ask reads a sample at a template. For a user without a profile number it tries the lowest.
func (s *survey) ask(one sample, template string) attempt {
	indexes := []int{one.ref.Index}
	if one.ref.Index == model.AnyIndex && isNumbered(template) {
		indexes = []int{1, 0, 2, 3, 4}
	}
	a := attempt{sample: one}
	for _, index := range indexes {
		ref := one.ref
		ref.Index = index
		a.doc, a.etag, a.err = s.get(s.serverOf(ref.Kind), cmp.Or(one.selector, ref.Selector(template)))
		if a.err == nil {
			a.err = verify(a.doc, ref, isNumbered(template))
		}
		if a.err == nil {
			a.ref = ref
		}
		if !errors.Is(a.err, xcapclient.ErrNotFound) && !errors.Is(a.err, errAnotherNumber) {
			break
		}
	}
	return a
}

func (s *survey) get(at *server, selector string) (doc *model.Document, etag string, err error) {
	if err := cmp.Or(s.cms.fault, at.fault); err != nil {
		return nil, "", err
	}
	reply, err := at.client.Get(s.ctx, selector, "")
	at.note(err)
	if err != nil {
		return nil, "", err
	}
	if doc, err = model.Parse(reply.Body); err != nil {
		return nil, "", fmt.Errorf("what the server sent is not well-formed XML, so this may not be the XCAP root: %w", err)
	}
	return doc, reply.ETag, nil
}

// listed returns the first documents of each kind in a server's directory, and notes the paths that they are at.
func (s *survey) listed(at *server) (samples []sample) {
	if cmp.Or(s.cms.fault, at.fault) != nil {
		return nil
	}
	entries, err := at.client.Directory(s.ctx, DirectoryUser(s.settings))
	if stageOf(err) < StageReading || !at.admitted && at.forbidden == nil {
		at.note(err) // a missing directory says nothing against a 403 for the documents
	}
	taken := map[model.Kind]int{}
	for _, entry := range entries {
		selector := StandardSelector(entry.Selector)
		kind, known := kindAt(selector)
		if !known || s.serverOf(kind) != at || taken[kind] == samplesOfAKind {
			continue
		}
		taken[kind]++
		ref, usual := model.MatchSelector(kind, s.template(kind), selector)
		if !usual {
			doc, _, err := s.get(at, selector)
			if err == nil {
				ref, err = doc.Ref()
			}
			if err != nil || ref.Kind != kind {
				continue
			}
			s.listedPaths[kind] = append(s.listedPaths[kind], templateOf(selector, ref))
		} else if !isNumbered(s.template(kind)) && isNumbered(kind.Info().Path) {
			ref.Index = model.AnyIndex
		}
		samples = append(samples, sample{ref: ref, expected: true})
	}
	return samples
}

func kindAt(selector string) (model.Kind, bool) {
	for _, info := range model.Kinds() {
		if info.AUID != "" && strings.HasPrefix(selector, info.AUID+"/") {
			return info.Kind, true
		}
	}
	return "", false
}

// DirectoryUser returns whose directory lists the documents.
func DirectoryUser(settings workspace.Settings) string {
	return cmp.Or(settings.Get(workspace.KeyDirectory), settings.Get(workspace.KeyUser), "sip:administrator@mcadmin.invalid")
}

// StandardSelector returns the address under which a directory's entry is asked for.
// A server that knows only the IETF's applications keeps ours in folders of one of those.
func StandardSelector(listed string) string {
	if parts := strings.SplitN(listed, "/", 5); len(parts) == 5 && parts[0] == "resource-lists" && parts[1] == "users" {
		return strings.Join([]string{parts[3], "users", parts[2], parts[4]}, "/")
	}
	return listed
}
