package tables

import (
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

var deviceSelection = section("Devices", "Which devices get this configuration. With none named it is for all that no other configuration names.",
	"Configuration", "Devices")

// registerForDevices completes the description of a kind that devices get, each by a master that matches it.
func (s service) registerForDevices(document string, kind *schema.Kind) {
	kind.Scope = schema.Device
	kind.Stage = schema.StageDevices
	s.register(document, kind)
}

// registerDeviceConfiguration completes the description of a service's device configuration.
func (s service) registerDeviceConfiguration(kind *schema.Kind) {
	kind.Service = s.name
	kind.Family = schema.DeviceConfiguration
	kind.Path = "users/{id}/{device}"
	kind.GeneralName = s.lower("%s-ue-configuration.xml")
	kind.Element = s.lower("%s-UE-configuration")
	kind.Namespace = schema.Binding{Prefix: s.lower("%suep"), URI: schema.Namespace(s.lower("urn:3gpp:%[1]s:%[1]sUEConfig:1.0"))}
	s.registerForDevices("ue-config", kind)
}

func organisationDomain() *row {
	return address("domain", "Domain", "The organisation's domain name, such as example.org.").attribute().required().initial("example.org").means(mark.Domain)
}

// deviceRoot returns the root of a document for devices, with the rows that say which they are.
func (s service) deviceRoot(label, help string) *row {
	return box("", label, help,
		organisationDomain().rank(1),
		address("XUI-URI", "Owner on the server", "Under whose name the server keeps this configuration.").attribute().technical().means(mark.Owner, mark.Personal),
		address("Instance-ID-URN", "Derived for", "The one device for which a server made this configuration from a master.").
			attribute().technical().means(mark.Instance, mark.Personal),
		s.deviceIDs().rank(3),
		token("name", "Name", "A title for this configuration, such as Vehicle radios.").with(languageAttribute(), indexAttribute()).means(mark.Name, mark.Personal),
	).by(device)
}

// inOwnDocument puts the rows of deviceRoot on their page. Inside a profile they stay on the page of the partner systems.
func (s service) inOwnDocument(root *row) *row {
	root.at(s.lower("%s-UE-id")).quiet().under("Devices")
	for _, name := range []string{"@domain", "@XUI-URI", "@Instance-ID-URN", "name"} {
		root.at(name).under("Configuration")
	}
	return root.in(deviceSelection)
}

const (
	modelDigits  = 8
	serialDigits = 6
)

func (s service) deviceIDs() *row {
	digits := func(name string, length int, label, help string) *row {
		return token(name, label, help).digits(length).initial(strings.Repeat("0", length)).with(indexAttribute()).admits(schema.AnyAttributes)
	}
	serials := box("SNR-range", "Range of serial numbers", "All serial numbers from the first to the last.", indexAttribute(),
		digits("Low-SNR", serialDigits, "First serial number", "Six digits, with any leading zeros.").required().means(mark.FirstSerial),
		digits("High-SNR", serialDigits, "Last serial number", "Six digits, with any leading zeros.").required().initial("999999").means(mark.LastSerial),
		anyExt()).list("").spelt("-", "Low-SNR", "High-SNR").mixes().means(mark.SerialRanges)
	model := box("IMEI-range", "Device models", "Add a model by the first eight digits of its IMEI. Open it to limit it to some serial numbers.", indexAttribute(),
		digits("TAC", modelDigits, "Model code (TAC)", "The first eight digits of the IMEI. With no serial numbers below, it is taken to mean the whole model.").
			required().means(mark.ModelCode),
		digits("SNR", serialDigits, "Serial numbers", "The six digits of the IMEI that follow the model code.").list(".").means(mark.Serials),
		serials, anyExt()).list("TAC").rank(-1).means(mark.DeviceModels)
	return box(s.lower("%s-UE-id"), "Devices", "The devices that this configuration is for; all, if none is named.",
		indexAttribute(),
		address("Instance-ID-URN", "Single devices", "Add one by its IMEI, or by its instance ID.").list(".").means(mark.DeviceInstances),
		model,
		anyExt()).anyOrder().by(server).means(mark.Devices, mark.Personal)
}

// checkDevices looks at what says which devices a document is for. The schema takes any decimal for a part of an IMEI.
func checkDevices(root schema.Field) {
	if domain := root.Marked(mark.Domain); domain.Present() && !isDomainName(domain.Text()) {
		domain.Report(warning(schema.RuleDevice, "%s is %s, which is no domain name.", domain.Label(), domain.Quoted()))
	}
	for _, instance := range root.Marked(mark.DeviceInstances).Items() {
		if !schema.IsInstanceID(instance.Text()) {
			instance.Report(warning(schema.RuleDevice, "%s is no instance ID, so it takes no device. One starts with urn:.", instance.Quoted()))
		}
	}
	for _, model := range root.Marked(mark.DeviceModels).Items() {
		checkDigits(model.Marked(mark.ModelCode), modelDigits)
		for _, serial := range model.Marked(mark.Serials).Items() {
			checkDigits(serial, serialDigits)
		}
		for _, serials := range model.Marked(mark.SerialRanges).Items() {
			first, last := serials.Marked(mark.FirstSerial), serials.Marked(mark.LastSerial)
			checkDigits(first, serialDigits)
			checkDigits(last, serialDigits)
			if last.Present() && padded(first.Text(), serialDigits) > padded(last.Text(), serialDigits) {
				first.Report(warning(schema.RuleDevice, "The range from %s to %s runs backwards, so it takes no device.", first.Text(), last.Text()))
			}
		}
	}
}

func padded(digits string, length int) string {
	return strings.Repeat("0", max(0, length-len(digits))) + digits
}

func checkDigits(f schema.Field, length int) {
	text := f.Text()
	onlyDigits := text != "" && strings.Trim(text, "0123456789") == ""
	if !f.Present() || onlyDigits && len(text) == length {
		return
	}
	problem := warning(schema.RuleDevice, "%s is %s, but this part of an IMEI has exactly %d digits.", f.Label(), f.Quoted(), length)
	if onlyDigits && len(text) < length {
		problem.Fix = &schema.Fix{Field: f, Value: padded(text, length)}
	}
	f.Report(problem)
}
