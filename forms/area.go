package forms

import "mcadmin/model"

// AreaOptions are what the geofence editor needs from the window.
type AreaOptions struct{}

// areaControl returns the control for a list or container that holds shapes, or nil for any other field.
func (f *Form) areaControl(model.Field) *control { return nil }
