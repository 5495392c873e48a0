// Package devices says which configuration each device gets, finds masters that compete for one, and gathers what a device would fetch.
package devices

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/schema"
)

// Device is one radio. Its zero value is none in particular.
type Device struct {
	URN string // its instance ID
	// Model and Serial are the parts of its IMEI. Model is empty for a device that is known by another kind of ID.
	Model  string
	Serial int
	// Mistyped says that the IMEI was given with a check digit which does not fit.
	Mistyped bool
}

const (
	modelDigits  = 8
	serialDigits = 6
	lastSerial   = 999999
)

var (
	imeiURN = regexp.MustCompile(`^(?i:urn:gsma:imei:)(\d{8})-(\d{6})-\d(?:;.*)?$`)
	// withSpareDigit is an IMEI as an instance ID has it, where a zero stands in place of the check digit.
	withSpareDigit = regexp.MustCompile(`^\d{8}-\d{6}-0$`)
	anyURN         = regexp.MustCompile(`^(?i:urn):[A-Za-z0-9-]+:[^\s<>"#]+$`)
)

// Parse reads an IMEI as it is printed on a device, or an instance ID.
func Parse(typed string) (Device, error) {
	text := strings.Trim(strings.TrimSpace(typed), `<>"`)
	bare := strings.TrimPrefix(strings.ToLower(text), "urn:gsma:imei:")
	if parts := imeiURN.FindStringSubmatch(text); parts != nil {
		return withIMEI(parts[1] + parts[2]), nil
	}
	if digits, isIMEI := schema.IMEIDigits(bare); isIMEI {
		device := withIMEI(digits)
		device.Mistyped = len(digits) == 15 && !schema.IsInstanceID(text) && !withSpareDigit.MatchString(text) && !hasCheckDigit(digits)
		return device, nil
	}
	if len(bare) == len(text) && anyURN.MatchString(text) {
		return Device{URN: text}, nil
	}
	return Device{}, fmt.Errorf("%q is no IMEI: type its 15 digits, or an instance ID such as urn:gsma:imei:35123456-000107-0", typed)
}

func withIMEI(digits string) Device {
	serial, _ := strconv.Atoi(digits[modelDigits : modelDigits+serialDigits]) // six digits
	return Device{URN: schema.InstanceID(digits), Model: digits[:modelDigits], Serial: serial}
}

// hasCheckDigit applies Luhn's formula, as TS 23.003 annex B does.
func hasCheckDigit(imei string) bool {
	sum := 0
	for i, r := range imei {
		digit := int(r - '0')
		if i%2 == 1 {
			digit = digit*2/10 + digit*2%10
		}
		sum += digit
	}
	return sum%10 == 0
}

// deviceOf reads an instance ID in a document, which may be any text. A server takes a bare IMEI there for no device.
func deviceOf(instance string) Device {
	if device, err := Parse(instance); err == nil && schema.IsInstanceID(instance) {
		return device
	}
	return Device{URN: instance}
}

// Is reports whether two devices are the same one.
func (d Device) Is(other Device) bool { return d.URN != "" && strings.EqualFold(d.URN, other.URN) }

// String returns the IMEI without its check digit, or else the instance ID.
func (d Device) String() string {
	if d.Model == "" {
		return d.URN
	}
	return fmt.Sprintf("IMEI %s-%06d", d.Model, d.Serial)
}
