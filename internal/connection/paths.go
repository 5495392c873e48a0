package connection

import (
	"errors"
	"maps"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// detection looks for the templates at which a server keeps the kinds that are not where the settings say.
type detection struct {
	*survey
	organisations []string
	settled       map[model.Kind]bool
	found         map[workspace.Key]string
}

func (s *survey) detectPaths(organisation string) Step {
	d := &detection{survey: s, settled: map[model.Kind]bool{}, found: map[workspace.Key]string{}}
	d.addOrganisation(organisation)
	for _, a := range s.attempts {
		d.learn(a)
	}
	for range 2 { // a document found in the first round may name those of other kinds
		for _, info := range model.Kinds() {
			d.detect(info)
		}
	}
	var found, lost []string
	for _, info := range model.Kinds() {
		if template := d.found[workspace.PathKey(info.Kind)]; template != "" {
			found = append(found, info.Label+" at "+template)
		} else if !d.settled[info.Kind] && len(s.samplesOf(info.Kind)) > 0 {
			lost = append(lost, info.Label)
		}
	}
	step := passed(StagePaths, "those of the settings are right")
	switch {
	case len(d.settled) == 0:
		return failed(StagePaths, "no known path has a document; give the ID of a user or group that the server has")
	case found != nil:
		step = warned(StagePaths, "found "+strings.Join(found, ", "))
		step.Paths = maps.Clone(d.found)
	}
	if lost != nil {
		step.Detail += "; not found at any known path: " + strings.Join(lost, ", ")
	}
	return step
}

// learn takes from a document the names of others to ask for, and of its organisation.
func (d *detection) learn(a attempt) {
	if a.err == nil {
		d.addOrganisation(valueOf(a.doc, "MissionCriticalOrganization"))
		d.addOrganisation(valueOf(a.doc, "list-service/owner"))
		d.add(leadsOf(a.doc))
	}
	if _, domain, ok := strings.Cut(a.ref.ID, "@"); ok {
		d.addOrganisation(domain)
	}
}

func (d *detection) addOrganisation(name string) {
	const most = 8
	if name != "" && len(d.organisations) < most && !slices.Contains(d.organisations, name) {
		d.organisations = append(d.organisations, name)
	}
}

func (d *detection) detect(info model.KindInfo) {
	if d.settled[info.Kind] {
		return
	}
	current := d.template(info.Kind)
	works := d.serves(info.Kind, current)
	unnumbered := info.Kind == model.KindProfile && d.ignoresNumbers
	if works {
		d.settled[info.Kind] = true
		if !unnumbered {
			return
		}
	}
	tried := []string{current}
	for _, template := range append(d.listedPaths[info.Kind], variantsOf(info.Path, d.organisations)...) {
		if slices.Contains(tried, template) || unnumbered && isNumbered(template) {
			continue
		}
		tried = append(tried, template)
		if storable(info.Kind, template) && d.serves(info.Kind, template) {
			d.settled[info.Kind] = true
			d.found[workspace.PathKey(info.Kind)] = template
			return
		}
	}
}

func storable(kind model.Kind, template string) bool {
	setting, err := workspace.Describe(workspace.PathKey(kind))
	if err == nil {
		_, err = setting.Clean(template)
	}
	return err == nil
}

// serves reports whether a template gives some sample of a kind, and no other document in place of one that should be there.
func (d *detection) serves(kind model.Kind, template string) (served bool) {
	for _, one := range d.samplesOf(kind) {
		one.selector = ""
		a := d.ask(one, template)
		if errors.Is(a.err, errAnother) && one.expected {
			return false
		}
		served = served || a.err == nil
		d.learn(a)
	}
	return served
}

// variantsOf returns the forms of a usual template that servers are known to use.
func variantsOf(usual string, organisations []string) []string {
	folder, name := path.Split(usual)
	variants := []string{usual}
	switch {
	case strings.Contains(folder, "/byGroupID/"):
		variants = append(variants, "global/byGroup/"+name, usual+".xml", "global/byGroup/"+name+".xml")
	case isNumbered(name):
		_, withoutService, _ := strings.Cut(name, "-")
		variants = append(variants, folder+withoutService)
		for _, numbered := range []string{withoutService, name} {
			unnumbered := folder + strings.Replace(numbered, "-{index}", "", 1)
			variants = append(variants, strings.TrimSuffix(unnumbered, ".xml"), unnumbered)
		}
	case folder == "global/":
		for _, organisation := range organisations {
			variants = append(variants, folder+url.PathEscape(organisation)+"/"+name)
		}
		variants = append(variants, strings.TrimSuffix(usual, ".xml"))
	}
	return variants
}

// templateOf returns the template that would put a document where a directory lists it.
func templateOf(selector string, ref model.Ref) string {
	segments := strings.Split(selector, "/")[1:]
	for i, escaped := range segments {
		segment, _ := url.PathUnescape(escaped) // one that cannot be read stays as it is
		if before, after, found := strings.Cut(segment, ref.ID); found && ref.ID != "" {
			segments[i] = url.PathEscape(before) + "{id}" + url.PathEscape(after)
		} else if i == len(segments)-1 && isNumbered(ref.Kind.Info().Path) {
			segments[i] = strings.Replace(escaped, strconv.Itoa(ref.Index), "{index}", 1)
		}
	}
	return strings.Join(segments, "/")
}
