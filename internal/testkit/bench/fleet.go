// Package bench generates large fleets, and measures the real binary on them. `make bench` runs it.
package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"mcadmin/internal/files"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Crowd is the number of members of the group "Everybody". Every other group has 30.
const Crowd = 10_000

const (
	groupsEach = 3
	contacts   = 14 // brings a profile to about 11 KB
)

var services = []string{"Engine", "Medic", "Patrol", "Ladder"}

// UserName returns the call sign of a fleet's nth user, from 0.
func UserName(n int) string { return fmt.Sprint(services[n%len(services)], " ", n+1) }

// GroupName returns the name of a fleet's nth group, from 0.
func GroupName(n int) string { return fmt.Sprint("Talkgroup ", n+1) }

// templates are a profile in and one outside the crowd, with placeholders for names.
var templates = sync.OnceValue(func() (both [2]string) {
	edits := []string{"MCPTTUserID/display-name=Zuser", "MissionCriticalOrganization=Zcounty", "ParticipantType=First responder", "Priority=10", "ImplicitAffiliations+=sip:zgroup0@example.org"}
	list := func(path, name string) {
		id := fx.User(name).ID
		edits = append(edits, path+"+="+id, fmt.Sprintf("%s[%s]/display-name=%s", path, id, name))
	}
	for i := range groupsEach {
		list("OnNetwork/MCPTTGroupInfo/entry", fmt.Sprint("Zgroup", i))
	}
	for i := range contacts {
		list("PrivateCallList/PrivateCallURI", fmt.Sprintf("Zcontact%02d", i))
	}
	for i, target := range model.EmergencyTargets() {
		id := "sip:zcontact00@example.org"
		if i < 3 {
			id = "sip:zgroup0@example.org"
		}
		edits = append(edits, target.String()+"="+id)
	}
	for _, permission := range workspace.Permissions(model.KindProfile) {
		if row := permission.Row(); !row.IsExtension() && row.Since == 0 {
			edits = append(edits, fmt.Sprint(permission, "=", !strings.Contains(row.Name, "ambient") && !strings.Contains(row.Name, "disable")))
		}
	}
	both[0] = string(fx.New(fx.User("Zuser"), edits...).Bytes())
	list("OnNetwork/MCPTTGroupInfo/entry", "Everybody")
	both[1] = string(fx.New(fx.User("Zuser"), edits...).Bytes())
	return both
})

func profile(n, size int) []byte {
	pairs := []string{"Zcounty", fmt.Sprint("County ", n%25)}
	name := func(placeholder, name string) {
		pairs = append(pairs, placeholder, name, strings.ToLower(placeholder), strings.ReplaceAll(strings.ToLower(name), " ", "-"))
	}
	name("Zuser", UserName(n))
	for i := range groupsEach {
		name(fmt.Sprint("Zgroup", i), GroupName((n/10+i)%(size/10)))
	}
	for i := range contacts {
		name(fmt.Sprintf("Zcontact%02d", i), UserName((n+1+i*i*7)%size))
	}
	template := templates()[0]
	if n < Crowd {
		template = templates()[1]
	}
	return []byte(strings.NewReplacer(pairs...).Replace(template))
}

// group lists some users in a row, going round at the fleet's size.
func group(name string, first, count, size int) []byte {
	text := string(fx.New(fx.Group(name), "list-service/display-name="+name, "allow-MCPTT-emergency-call=true", "allow-imminent-peril-call=true", "allow-MCPTT-emergency-alert=true",
		"list+=sip:z@example.org", "list/entry[sip:z@example.org]/display-name=Zuser", "list/entry[sip:z@example.org]/user-priority=10").Bytes())
	start, end := strings.Index(text, "<list>")+len("<list>"), strings.LastIndex(text, "</entry>")+len("</entry>")
	out := []byte(text[:start])
	for i := range count {
		member := UserName((first + i + size) % size)
		out = append(out, strings.Replace(strings.Replace(text[start:end], "sip:z@example.org", fx.User(member).ID, 1), "Zuser", member, 1)...)
	}
	return append(out, text[end:]...)
}

// kept returns a path in the folder MCADMIN_FLEETS, after making it if it is not there.
func kept(b *testing.B, name string, create func(path string)) string {
	if os.Getenv("MCADMIN_FLEETS") == "" {
		b.Skip("`make bench` runs this")
	}
	path := filepath.Join(os.Getenv("MCADMIN_FLEETS"), name)
	if _, err := os.Stat(path); err != nil {
		create(path)
	}
	return path
}

// Files returns a folder with a fleet: its profiles in users, a tenth as many groups in groups, and the service configuration.
func Files(b *testing.B, size int) string {
	return kept(b, fmt.Sprint(size), func(dir string) {
		write := func(name string, data []byte) {
			fx.Check(b, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
			fx.Check(b, os.WriteFile(filepath.Join(dir, name+".xml"), data, 0o600))
		}
		for n := range size {
			write(fmt.Sprintf("users/%06d", n), profile(n, size))
		}
		for n := range size / 10 {
			write(fmt.Sprintf("groups/%06d", n), group(GroupName(n), 10*(n-groupsEach+1), 10*groupsEach, size))
		}
		write("groups/everybody", group("Everybody", 0, Crowd, Crowd))
		write("service", fx.New(model.Ref{Kind: model.KindService, ID: "example.org"}).Bytes())
	})
}

// Workspace returns the path of a workspace that holds a fleet, as if it had been pulled.
func Workspace(b *testing.B, size int) string {
	return kept(b, fmt.Sprint(size, ".db"), func(path string) {
		w := fx.Must(workspace.Open(b.Context(), path, workspace.Options{Create: true}))
		fx.Must(files.Import(b.Context(), w, []string{Files(b, size)}, files.ImportOptions{}))
		fx.Check(b, w.Close())
		markPulled(b, path)
	})
}

// markPulled makes every imported document of a workspace the server's.
func markPulled(b *testing.B, path string) {
	w := fx.Must(workspace.Open(b.Context(), path, workspace.Options{}))
	records := fx.Must(w.Records(b.Context(), workspace.Filter{}))
	fx.Check(b, w.Transact(b.Context(), workspace.ActionPull, "Pull", "", func(tx *workspace.Tx) (err error) {
		for i := 0; err == nil && i < len(records); i++ {
			pulled := records[i]
			pulled.Base, pulled.Origin = pulled.Head, 0
			err = tx.Save(records[i], pulled, nil)
		}
		return err
	}))
	fx.Check(b, w.Close())
}
