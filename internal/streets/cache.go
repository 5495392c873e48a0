package streets

import "container/list"

// cache keeps the values that were used last, up to a total size. It is not safe for concurrent use.
type cache[K comparable, V any] struct {
	size  int
	order list.List // of cached, the last used first
	index map[K]*list.Element
}

type cached[K comparable, V any] struct {
	key   K
	value V
	size  int
}

func (c *cache[K, V]) get(key K) (value V, ok bool) {
	element, ok := c.index[key]
	if !ok {
		return value, false
	}
	c.order.MoveToFront(element)
	return element.Value.(cached[K, V]).value, true
}

// put adds a value, and drops the oldest others until all fit in some room.
func (c *cache[K, V]) put(key K, value V, size, room int) {
	if c.index == nil {
		c.index = map[K]*list.Element{}
	}
	if _, known := c.index[key]; known {
		return
	}
	c.index[key] = c.order.PushFront(cached[K, V]{key, value, size})
	c.size += size
	for c.size > room && c.order.Len() > 1 {
		oldest := c.order.Remove(c.order.Back()).(cached[K, V])
		delete(c.index, oldest.key)
		c.size -= oldest.size
	}
}
