package geo

import "math"

// WGS 84. The formulas are Vincenty's.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	polarRadius   = equatorRadius * (1 - flattening)
	meanRadius    = 6371007.181 // of the sphere with the same surface
)

func reducedLatitude(lat float64) (sin, cos float64) {
	return math.Sincos(math.Atan((1 - flattening) * math.Tan(radians(lat))))
}

func seriesTerms(cos2Alpha float64) (a, b float64) {
	u2 := cos2Alpha * (equatorRadius*equatorRadius - polarRadius*polarRadius) / (polarRadius * polarRadius)
	return 1 + u2/16384*(4096+u2*(-768+u2*(320-175*u2))), u2 / 1024 * (256 + u2*(-128+u2*(74-47*u2)))
}

func arcCorrection(b, sigma, cosMid float64) float64 {
	sin, cos := math.Sincos(sigma)
	return b * sin * (cosMid + b/4*(cos*(2*cosMid*cosMid-1)-b/6*cosMid*(4*sin*sin-3)*(4*cosMid*cosMid-3)))
}

func longitudeCorrection(sinAlpha, sigma, cosMid float64) float64 {
	cos2Alpha := 1 - sinAlpha*sinAlpha
	c := flattening / 16 * cos2Alpha * (4 + flattening*(4-3*cos2Alpha))
	sin, cos := math.Sincos(sigma)
	return (1 - c) * flattening * sinAlpha * (sigma + c*sin*(cosMid+c*cos*(2*cosMid*cosMid-1)))
}

// Travel returns where a geodesic leads that starts in a direction, in degrees clockwise from north.
func (p Point) Travel(bearing, metres float64) Point {
	sinU, cosU := reducedLatitude(p.Lat)
	sinB, cosB := math.Sincos(radians(bearing))
	start, sinAlpha := math.Atan2(sinU, cosU*cosB), cosU*sinB
	a, b := seriesTerms(1 - sinAlpha*sinAlpha)
	sigma := metres / (polarRadius * a)
	for range 8 {
		sigma = metres/(polarRadius*a) + arcCorrection(b, sigma, math.Cos(2*start+sigma))
	}
	sin, cos := math.Sincos(sigma)
	lat := math.Atan2(sinU*cos+cosU*sin*cosB, (1-flattening)*math.Hypot(sinAlpha, sinU*sin-cosU*cos*cosB))
	lon := math.Atan2(sin*sinB, cosU*cos-sinU*sin*cosB) - longitudeCorrection(sinAlpha, sigma, math.Cos(2*start+sigma))
	return Point{Lat: degrees(lat), Lon: Wrap(p.Lon + degrees(lon))}
}

// To returns the direction in which the geodesic to another point starts, and its length.
// For points almost opposite each other the length is only approximate.
func (p Point) To(q Point) (bearing, metres float64) {
	sin1, cos1 := reducedLatitude(p.Lat)
	sin2, cos2 := reducedLatitude(q.Lat)
	apart := radians(Wrap(q.Lon - p.Lon))
	var east, north, sigma, sinAlpha, cosMid float64
	for lambda, i := apart, 0; i < 100; i++ {
		sinL, cosL := math.Sincos(lambda)
		east, north = cos2*sinL, cos1*sin2-sin1*cos2*cosL
		sin, cos := math.Hypot(east, north), sin1*sin2+cos1*cos2*cosL
		if sin == 0 {
			return 0, 0
		}
		sigma, sinAlpha, cosMid = math.Atan2(sin, cos), cos1*east/sin, 0
		if cos2Alpha := 1 - sinAlpha*sinAlpha; cos2Alpha > 1e-14 {
			cosMid = cos - 2*sin1*sin2/cos2Alpha
		}
		next := apart + longitudeCorrection(sinAlpha, sigma, cosMid)
		if math.Abs(next-lambda) < 1e-13 {
			break
		}
		lambda = next
	}
	a, b := seriesTerms(1 - sinAlpha*sinAlpha)
	return compass(degrees(math.Atan2(east, north))), polarRadius * a * (sigma - arcCorrection(b, sigma, cosMid))
}
