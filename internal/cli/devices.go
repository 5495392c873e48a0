package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/devices"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const exampleDevice = "urn:gsma:imei:35123456-000107-0"

// configurationLine is a configuration as `devices` prints it.
type configurationLine struct {
	Kind     model.Kind `json:"kind"`
	Document model.Ref  `json:"document"`
	Name     string     `json:"name"`
	Covers   string     `json:"covers"`
	Reason   string     `json:"reason,omitempty"` // why the device that was asked about gets it, or none
}

func lineOf(c devices.Configuration, reason string) configurationLine {
	return configurationLine{c.Ref.Kind, c.Ref, c.Title(), c.Covers(), reason}
}

func (a *app) devices() *cobra.Command {
	var user string
	c := a.command(spec{
		use:      "devices [IMEI]",
		short:    "List the device configurations, or say which of them one device gets",
		examples: "devices\ndevices 35123456-000107-5\ndevices " + exampleDevice + " --user " + exampleID,
		access:   reads,
		lists:    true,
	}, func(args []string) error {
		all, err := devices.Load(a.ctx, a.w)
		switch {
		case err != nil:
			return err
		case len(args) > 0:
			return a.printAnswers(all, args[0], user)
		case user != "":
			return usagef("--user goes with an IMEI")
		}
		return a.printConfigurations(all)
	})
	c.Aliases = []string{"device"}
	c.Flags().StringVar(&user, "user", "", "answer for the time when the user with this `ID` is signed in")
	return c
}

func (a *app) printConfigurations(all devices.Configurations) error {
	var lines []configurationLine
	for _, c := range all {
		lines = append(lines, lineOf(c, ""))
	}
	err := table(a, lines, func(l configurationLine) []string { return []string{l.Document.String(), l.Name, l.Covers} })
	for _, finding := range all.Overlaps() {
		a.note("%s: warning: %s", finding.Document, finding.Message)
	}
	return err
}

func (a *app) parseDevice(typed string) (devices.Device, error) {
	device, err := devices.Parse(typed)
	if err != nil {
		return device, usageError{err}
	}
	if device.Mistyped {
		a.note("warning: the last digit of %s does not fit the others, so the IMEI may be mistyped", typed)
	}
	return device, nil
}

func (a *app) printAnswers(all devices.Configurations, imei, user string) error {
	device, err := a.parseDevice(imei)
	if err != nil {
		return err
	}
	var person []string
	if user != "" {
		people := fleet.NewSnapshot(fleet.SourceOf(a.ctx, a.w))
		if err := people.LoadAround(userID(user)); err != nil {
			return err
		}
		person = people.Person(userID(user))
	}
	var lines []configurationLine
	undecided := false
	for _, answer := range all.For(device, person...) {
		undecided = undecided || len(answer.Gets) > 1
		if len(answer.Gets) == 0 {
			lines = append(lines, configurationLine{Kind: answer.Kind, Name: "none", Reason: answer.Reason()})
		}
		for _, c := range answer.Gets {
			lines = append(lines, lineOf(c, answer.Reason()))
		}
		for _, c := range answer.OfUsers {
			lines = append(lines, lineOf(c, "It takes the place of any other while "+c.User+" is signed in."))
		}
	}
	err = table(a, lines, func(l configurationLine) []string {
		return []string{string(l.Kind), l.Name, l.Document.String(), l.Reason}
	})
	return errors.Join(err, refuseIf(undecided))
}

// userID reads a user's ID, given bare or as the DOC of one of their documents.
func userID(text string) string {
	if ref, err := model.ParseRef(text); err == nil && kinds.Of(ref.Kind).Scope == schema.User {
		return ref.ID
	}
	return strings.TrimSpace(text)
}

// bundledFile is a document as `bundle` prints it.
type bundledFile struct {
	File     string    `json:"file"`
	Document model.Ref `json:"document"` // that it is, or is derived from
	Name     string    `json:"name"`
	Selector string    `json:"selector"` // under which the device would fetch it
}

func (a *app) bundle() *cobra.Command {
	var instance string
	c := a.command(spec{
		use:      "bundle ID DIR",
		short:    "Write the documents that a user's device would fetch",
		examples: "bundle " + exampleID + " radio/\nbundle " + exampleID + " radio/ --device " + exampleDevice,
		access:   reads,
		lists:    true,
	}, func(args []string) (err error) {
		var device devices.Device
		if instance != "" {
			if device, err = a.parseDevice(instance); err != nil {
				return err
			}
		}
		bundle, err := devices.Gather(a.ctx, a.w, userID(args[0]), device)
		if err != nil {
			return err
		}
		if err := bundle.Write(args[1]); err != nil {
			return err
		}
		return a.printBundle(bundle)
	})
	c.Flags().StringVar(&instance, "device", "", "the device's instance ID (`URN`) or IMEI; without it, the configurations for all devices")
	return c
}

func (a *app) printBundle(bundle devices.Bundle) error {
	settings, err := a.w.Settings(a.ctx)
	if err != nil {
		return err
	}
	var written []bundledFile
	for _, item := range bundle.Items {
		selector := item.Ref.Selector(settings.Get(workspace.PathKey(item.Ref.Kind)))
		written = append(written, bundledFile{item.FileName(), item.Source.Ref, item.Source.Title(), selector})
	}
	err = table(a, written, func(f bundledFile) []string { return []string{f.File, f.Name} })
	for _, note := range bundle.Notes {
		a.note("note: %s", note)
	}
	return err
}
