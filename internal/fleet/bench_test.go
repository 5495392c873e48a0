package fleet_test

import (
	"testing"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/testkit/bench"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func BenchmarkAFleetOf10000(b *testing.B) {
	w := fx.Open(b, bench.Workspace(b, 10_000))
	load := func() *fleet.Snapshot { return fx.Must(fleet.LoadSnapshot(b.Context(), w, workspace.Filter{})) }
	s, user := load(), fx.User(bench.UserName(0))
	for _, job := range []struct {
		name string
		run  func()
	}{
		{"load", func() { load() }},
		{"check", func() { fx.Must(checks.CheckIn(b.Context(), s, s.All)) }},
		{"decide for each", func() {
			for _, f := range s.All {
				if len(f.Groups) > 0 {
					questions.Decide(s, questions.Question{User: f.Ref, Action: questions.EmergencyCall, Target: f.Groups[0]})
				}
			}
		}},
		{"who can", func() { fx.Must(questions.WhoCan(b.Context(), w, fx.Must(fleet.FindPermission("allow-private-call")))) }},
		{"one user's findings", func() { fx.Must(checks.CheckDocument(b.Context(), w, user)) }},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				job.run()
			}
		})
	}
}
