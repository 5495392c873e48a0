package tiles

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

// mbtiles is tiles in SQLite. It counts rows from the south.
type mbtiles struct{ *sql.DB }

func openMBTiles(ctx context.Context, name string) (m mbtiles, info Info, err error) {
	if name, err = filepath.Abs(name); err != nil {
		return m, info, err
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(name), "/"), RawQuery: "mode=ro"}
	m.DB, _ = sql.Open("sqlite", address.String()) // fails only for an unknown driver
	var format, attribution sql.NullString
	var least, most sql.NullInt32
	var sample []byte
	err = m.QueryRowContext(ctx, `SELECT (SELECT value FROM metadata WHERE name = 'format'), (SELECT value FROM metadata WHERE name = 'attribution'),
		(SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles), (SELECT substr(tile_data, 1, 8) FROM tiles LIMIT 1)`,
	).Scan(&format, &attribution, &least, &most, &sample)
	if err == nil && !most.Valid {
		err = errors.New("it has no tiles")
	}
	if err != nil {
		return m, info, errors.Join(err, m.Close())
	}
	vector := format.String == "pbf" || format.String == "mvt" || isVector(sample)
	return m, Info{Attribution: attribution.String, Vector: vector, MinZoom: int(least.Int32), MaxZoom: int(most.Int32)}, nil
}

func (m mbtiles) tile(ctx context.Context, key Key) (data []byte, err error) {
	var size sql.NullInt64
	err = m.QueryRowContext(ctx, `SELECT length(tile_data), CASE WHEN length(tile_data) <= ? THEN tile_data END
		FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?`, MaxPacked, key.Z, key.X, 1<<key.Z-1-key.Y).Scan(&size, &data)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, nil
	case size.Int64 > MaxPacked:
		return nil, errOver(MaxPacked)
	}
	return data, err
}

func (m mbtiles) keys(ctx context.Context, zoom, most int) (keys []Key, err error) {
	rows, err := m.QueryContext(ctx, `SELECT tile_column, tile_row FROM tiles WHERE zoom_level = ? LIMIT ?`, zoom, most)
	if err != nil {
		return nil, err
	}
	for err == nil && rows.Next() {
		var column, row int
		err = rows.Scan(&column, &row)
		keys = append(keys, Key{zoom, column, 1<<zoom - 1 - row})
	}
	return keys, errors.Join(err, rows.Err(), rows.Close())
}
