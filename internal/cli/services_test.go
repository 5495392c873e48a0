package cli

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

const (
	e1Video = "mcvideo-profile:sip:e1@example.org"
	e1Data  = "mcdata-profile:sip:e1@example.org"
	// The ID that e2 has for video, which only e2's location document ties to the other.
	cameraID    = "sip:camera-2@video.example.org"
	cameraVideo = "mcvideo-profile:" + cameraID
	videoGroups = " OnNetwork/MCVideoGroupInfo"
	dataGroups  = " OnNetwork/MCDataGroupInfo"
	samples     = "testdata/documents/"
)

// prints checks all that a command prints, but for the last line's end.
func (d desk) prints(line, want string) {
	d.t.Helper()
	if got := strings.TrimSpace(d.run("-w "+d.path+" "+line, 0, "")); got != want {
		d.t.Errorf("%s prints %q, want %q", line, got, want)
	}
}

// withServices makes south serve video and data too, gives e1 all three services, and e2 video under another ID.
func withServices(t *testing.T) fireStation {
	s := newFireStation(t)
	s.a.do("add :south supported-services "+string(model.EnablerMCVideo)+" "+string(model.EnablerShortData), "fix :south",
		"new mcvideo-profile @e1", "new mcdata-profile @e1", "new mcvideo-profile "+cameraID,
		"new location @e2", "add location:sip:e2@example.org mc-service-id "+cameraID, "push")
	return s
}

func TestAMembershipChangesTheProfileOfEveryService(t *testing.T) {
	s, south := withServices(t), stationRef("south").ID
	s.a.expect("add :south list @e1 @e2", 0, "No data profile is loaded for e2")
	for _, list := range []string{e1Video + videoGroups, e1Data + dataGroups, cameraVideo + videoGroups} {
		s.a.prints("get "+list, south)
	}
	s.a.prints("get group:"+south+" entry[sip:e2@example.org]/mcvideo-mcvideo-id/@uri", cameraID)
	s.a.do("push", "remove "+cameraVideo+videoGroups+" @south", "remove :south list @e1")
	s.a.prints("get group:"+south+" list", "")
	s.a.prints("get profile:sip:e2@example.org OnNetwork/MCPTTGroupInfo", stationRef("north").ID)
	s.a.prints("get "+e1Data+dataGroups, "")
	s.a.do("add " + cameraVideo + videoGroups + " @south")
	s.a.prints("get group:"+south+" list", stationRef("e2").ID)
	s.a.do("add :north list @e3")
	s.a.prints("get "+e1Video+videoGroups, "")
}

func TestQuestionsAndChecksCoverEveryService(t *testing.T) {
	s := withServices(t)
	s.a.do("add :south list @e1 @e2")
	s.a.expect("can @e2 video-call @south", 0, "yes")
	s.a.expect("can @e1 send-data @south", 1, "Send data")
	s.a.expect("can @e1 group-call @south", 0, "For video: yes; for data: no")
	s.a.expect("can @e2 send-data @south", 1, "of sip:e2@example.org is not loaded")
	s.a.expect("can @e1 video-call @north", 1, "does not serve video")
	s.a.do("set "+cameraVideo+" allow-emergency-group-call=true", "set :e3 allow-emergency-group-call=true")
	s.a.expect("who-can allow-emergency-group-call", 0, cameraVideo)
	s.a.expect("who-can allow-emergency-group-call", 0, stationRef("e3").String())
	s.a.do("remove " + cameraVideo + videoGroups + " @south --only")
	s.a.expect("validate", 0, "the video profile does not list that group")
	s.a.do("fix :south")
	s.a.expect("can "+cameraVideo+" group-call @south", 0, "yes")
}

func TestLocatingTakesBothSides(t *testing.T) {
	s := withServices(t)
	const asker, target = "location:sip:e1@example.org", "location:sip:e2@example.org"
	s.a.do("new location @e1", "set "+asker+" allow-request-location-of-users=true")
	s.a.expect("can @e1 locate @e2", 1, "Share own location")
	s.a.do("add "+target+" ruleset chief", "add "+target+" rule[chief]/conditions/identity/one @e1",
		"set "+target+" rule[chief]/actions/allow-to-share-location-information=true")
	s.a.expect("can @e1 locate "+cameraID, 0, "yes")
	s.a.expect("who-can allow-to-share-location-information", 0, target)
}

func TestBulkEditsReachEveryService(t *testing.T) {
	s := withServices(t)
	s.a.expect("bulk set Status=false --user @e2", 0, "--kind all")
	s.a.prints("get "+cameraVideo+" Status", "true")
	s.a.do("bulk set Status=false --user @e2 --kind all", "bulk set MaxSimultaneousVideoStreams=2 --all")
	s.a.prints("get "+cameraVideo+" Status", "false")
	s.a.prints("get "+e1Video+" MaxSimultaneousVideoStreams", "2")
}

func TestFollowingFindsAPersonInEveryService(t *testing.T) {
	s := withServices(t)
	c := s.newDesk()
	c.do("pull :e1 --follow", "cat "+e1Video, "cat "+e1Data, "cat location:sip:e2@example.org", "cat "+cameraVideo)

	s.answer(http.StatusUnauthorized, func(r *http.Request) bool { return strings.Contains(r.URL.Path, "mcvideo") })
	s.newDesk().do("pull :e1 --follow", "cat :e2")
}

func TestRenamingAndRetiringReachEveryService(t *testing.T) {
	s := newFireStation(t)
	s.a.do("import "+samples+"ref-mcvideo-profile.xml "+samples+"ref-mcdata-profile.xml "+samples+"master-handhelds.xml", "rename @north @west")
	s.a.prints("get "+e1Video+videoGroups, stationRef("west").ID)
	s.a.prints("get "+e1Data+dataGroups, stationRef("west").ID)
	s.a.do("retire @e1")
	s.a.prints("list mcvideo-profile", "")
	s.a.prints("list mcdata-profile", "")
}

func TestRenamingKeepsALocationDocumentInStep(t *testing.T) {
	s := withServices(t)
	const address = "https://cms.example.org/org.3gpp.mcs.location-user-config/users/%s/location-user-config-1.xml"
	s.a.do("set "+cameraVideo+" LocationUserProfileURI="+strings.Replace(address, "%s", "sip:e2@example.org", 1), "rename @e2 @e9")
	s.a.prints("get "+cameraVideo+" LocationUserProfileURI", strings.Replace(address, "%s", "sip:e9@example.org", 1))
	s.a.do("rename "+cameraID+" sip:camera-9@video.example.org", "push")
	s.a.prints("get location:sip:e9@example.org mc-service-id", "sip:e9@example.org\nsip:camera-9@video.example.org")
}

func TestARenamingSaysWhatItCouldNotFollow(t *testing.T) {
	s := newFireStation(t)
	s.a.write("vendor.xml", `<config xmlns="urn:example:vendor"><speed-dial>sip:e1@example.org</speed-dial></config>`)
	s.a.do("import DIR/vendor.xml")
	s.a.expect("rename @e1 @e9", 0, "vendor.xml still names sip:e1@example.org in “speed-dial”")
}

func TestDeviceDocumentsKeepTheirAddresses(t *testing.T) {
	d := newFireStation(t).newDesk()
	d.expect("import "+samples+"master-handhelds.xml "+samples+"master-vehicles.xml "+samples+"video-ue-1.xml "+samples+"video-ue-2.xml", 0, "4 new")
	master := strings.Fields(d.run("-w "+d.path+" list ue --search handhelds", 0, ""))[0]
	d.do("set "+master+" name=Portables", "export DIR/out")
	d.expect("import DIR/out", 0, "0 new, 0 as drafts of known documents, 4 unchanged")
}

func TestADocumentInTheWrongNamespaceIsKept(t *testing.T) {
	for name, ref := range map[string]model.Ref{"xml-no-namespace-group.xml": fx.Group("east"), "xml-wrong-namespace-profile.xml": stationRef("e5")} {
		s, original := newFireStation(t), fx.Must(os.ReadFile(samples+name))
		s.a.do("import " + samples + name)
		s.server.Behave(func(w http.ResponseWriter, r *http.Request) {
			if strings.HasSuffix(r.URL.Path, ref.Selector("")) {
				_, _ = w.Write(original)
			} else {
				s.server.ServeHTTP(w, r)
			}
		})
		s.b.do("pull " + ref.String())
		for _, d := range []desk{s.a, s.b} {
			d.expect("validate", 1, "namespace")
			d.do("export DIR/out", "cat "+ref.String())
			exported := fx.Must(filepath.Glob(filepath.Join(d.dir, "out", "*")))
			if !slices.ContainsFunc(exported, func(path string) bool { return bytes.Equal(fx.Must(os.ReadFile(path)), original) }) {
				t.Errorf("%s is not exported as it came", name)
			}
		}
	}
}

func TestAParticipantTypeIsNoRegrouping(t *testing.T) {
	s := newFireStation(t)
	s.answer(http.StatusMethodNotAllowed, func(r *http.Request) bool { return r.Method == http.MethodPost })
	s.a.write("type.csv", "User,Participant type\nsip:e4@example.org,Temporary group\n")
	s.a.do("sheet import DIR/type.csv", "push")
	s.has("e4", "ParticipantType=Temporary group")
}

func TestTwoPreselectedProfilesAreNeverPushed(t *testing.T) {
	s, second := newFireStation(t), "profile:sip:e1@example.org#2"
	s.a.do("set :e1 Pre-selected-indication=true", "new profile sip:e1@example.org#2", "push")
	s.a.expect("set "+second+" Pre-selected-indication=true", 0, "no longer pre-selected")
	s.a.do("revert :e1")
	s.a.expect("push", 1, "is pre-selected too")
	s.a.do("set :e1 Pre-selected-indication=false", "push")
}

func TestARenamingTakesAlongAProfileThatWasNotPulled(t *testing.T) {
	s := withServices(t)
	s.b.do("rename @e1 @e9")
	s.b.expect("push", 0, "mcvideo-profile:sip:e9@example.org")
	if s.server.Holds(model.Ref{Kind: model.KindVideoProfile, ID: stationRef("e1").ID, Index: 1}) != nil {
		t.Error("the video profile stays under the old ID")
	}
}

func TestRetiringTakesAPersonsOtherIDs(t *testing.T) {
	s := withServices(t)
	s.a.do("add :south list @e2", "push", "retire @e2", "push")
	s.a.prints("list --search e2", "")
	s.a.prints("list --search camera", "")
	s.has("south", "list=")
}
