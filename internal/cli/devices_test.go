package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	fx "mcadmin/internal/testkit/fixture"
)

const documentCases = "../../model/testdata/documents/"

func TestNewMakesEveryKindWithATable(t *testing.T) {
	s := newSession(t)
	for _, kind := range kinds.WithTables() {
		id := exampleID
		switch kinds.Of(kind).Scope {
		case schema.Global:
			id = "example.org"
		case schema.Group:
			id = "sip:north@example.org"
		case schema.Device:
			id = "cars"
		}
		made := strings.TrimSpace(s.run("new "+string(kind)+" "+id, 0, string(kind)))
		s.run("cat "+made, 0, "<"+kinds.Of(kind).Element)
	}
	s.run("validate", 0, "errors: 0")
	s.run("get ue:cars name", 0, "cars")
	s.run("new mcdata-ue cars", 1, "import one instead")
}

func TestMastersAnIMEIAndABundle(t *testing.T) {
	s := newSession(t)
	s.run("import "+documentCases+"master-handhelds.xml "+documentCases+"master-vehicles.xml", 0, "2 new")
	s.run("devices", 0, "00100100-000100 to 000199")
	s.run("devices 002002000001507", 0, "Handhelds")
	s.run("devices 12345", 2, "no IMEI")
	s.run("new profile "+exampleID, 0, "")
	s.run("new ue-init all", 0, "")
	s.run("set ue-init:all key=s3cret", 0, "")
	for _, line := range []string{"diff", "diff --json", "log ue-init:all", "validate"} {
		if out := s.run(line, 0, ""); strings.Contains(out, "s3cret") {
			t.Errorf("%s shows the key:\n%s", line, out)
		}
	}
	s.run("bundle "+exampleID+" DIR/radio --device urn:gsma:imei:00100100-000007-0", 0, "Vehicle radios")
	if written := fx.Must(os.ReadDir(filepath.Join(s.dir, "radio"))); len(written) != 3 {
		t.Errorf("%v", written)
	}
	s.run("new ue cars", 0, "")
	s.run("add ue:cars IMEI-range 00100100", 0, "")
	s.run("validate", 0, "both are for 00100100-000007, 00100100-000100 to 000199")
	s.run("devices 00100100000007", 1, "does not say which")
	s.run("bundle "+exampleID+" DIR/other --device 00100100000007", 1, "does not say which")
}

func TestFormat1KeepsTheOtherKindsUnderTheirAddresses(t *testing.T) {
	s := newSession(t)
	fx.Unpack(t, "testdata/format-1-other-kinds.db.gz", os.Getenv("MCADMIN_WORKSPACE"))
	for address, holds := range map[string]string{
		"org.3gpp.mcptt.ue-config/users/sip:example.org/example.org":                               "Vehicle radios",
		"org.3gpp.mcptt.ue-init-config/users/sip:example.org/example.org":                          "All devices",
		"org.3gpp.mcvideo.ue-config/users/sip:example.org/example.org":                             "Camera 1",
		"org.3gpp.mcdata.ue-config/users/sip:example.org/example.org":                              "Tablets",
		"org.3gpp.mcdata.service-config/global/mcdata-service-config.xml":                          "file-availability",
		"org.3gpp.mcdata.user-profile/users/sip:unit-7.data@example.org/mcdata-user-profile-1.xml": "Unit 7",
		"org.3gpp.mcvideo.user-profile/users/sip:e1@example.org/mcvideo-user-profile-1.xml":        "sip:north@example.org",
		"other/global/location-user-config.xml":                                                    "may-locate",
		"location:sip:unit-7@example.org":                                                          "may-locate",
	} {
		s.run("cat "+address, 0, holds)
	}
	s.run("validate", 1, "not checked: 1")
	s.run("import "+documentCases+"master-vehicles.xml "+documentCases+"video-ue-1.xml", 0, "0 new")
}
