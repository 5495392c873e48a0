package xdrive

import "strconv"

func (s *Screen) input(args ...string) {
	s.t.Helper()
	s.xdotool(args...)
	s.Settle()
}

// Key presses keys one after another, as xdotool names them: "ctrl+f", "Return".
func (s *Screen) Key(keys ...string) {
	s.t.Helper()
	for _, key := range keys {
		s.input("key", key)
	}
}

// Type types a text.
func (s *Screen) Type(text string) {
	s.t.Helper()
	s.input("type", "--delay", "25", "--", text)
}

// Move moves the pointer.
func (s *Screen) Move(x, y int) {
	s.t.Helper()
	s.input("mousemove", strconv.Itoa(x), strconv.Itoa(y))
}

// Click clicks at a point. The pointer goes there first, since the toolkit takes its position once a frame.
func (s *Screen) Click(x, y int) {
	s.t.Helper()
	s.Move(x, y)
	s.input("click", "1")
}

// Drag drags from one point to another in a few steps.
func (s *Screen) Drag(fromX, fromY, toX, toY int) {
	s.t.Helper()
	const steps = 3
	s.Move(fromX, fromY)
	s.input("mousedown", "1")
	for i := 1; i <= steps; i++ {
		s.Move(fromX+(toX-fromX)*i/steps, fromY+(toY-fromY)*i/steps)
	}
	s.input("mouseup", "1")
}

// Scroll turns the wheel at a point, downwards for positive notches.
func (s *Screen) Scroll(x, y, notches int) {
	s.t.Helper()
	button := "5"
	if notches < 0 {
		button, notches = "4", -notches
	}
	s.Move(x, y)
	s.input("click", "--repeat", strconv.Itoa(notches), "--delay", "30", button)
}
