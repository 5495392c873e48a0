// Package forms turns the element tables of package model into widgets.
//
// A [Form] shows one section of one document at a time. It never changes the
// document itself: each control reports a model.Edit to the form's [Source] and
// then reads the document again. Lists show their first items in place; an item,
// or the whole of a long list, opens as a view of its own with a way back.
//
// Each row of a table becomes a control, chosen by its type in controlFor.
package forms
