//! Points, boxes, ellipses and curves, in pixels, with y growing downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The unit vector at this many degrees counter-clockwise from the right, as seen on the page.
    pub fn towards(degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        point(cos, -sin)
    }

    /// The inverse of [`Self::towards`].
    pub fn degrees(self) -> f64 {
        (-self.y).atan2(self.x).to_degrees()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned a quarter to the left, as seen on the page.
    pub fn left(self) -> Self {
        point(self.y, -self.x)
    }

    pub fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let along = to - from;
        let share = ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
        (self - (from + along * share)).length()
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

pub(super) fn segments_cross(a: Point, b: Point, c: Point, d: Point) -> bool {
    let is_left = |from: Point, to: Point, p: Point| (to - from).cross(p - from) > 0.0;
    is_left(a, b, c) != is_left(a, b, d) && is_left(c, d, a) != is_left(c, d, b)
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn around(center: Point, size: Point) -> Self {
        Self { min: center - size * 0.5, max: center + size * 0.5 }
    }

    /// The smallest box that holds the points.
    pub fn holding(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().map(|p| Self { min: p, max: p }).reduce(Self::union).unwrap_or_default()
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn center(self) -> Point {
        (self.min + self.max) * 0.5
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - point(margin, margin), max: self.max + point(margin, margin) }
    }

    /// Whether the boxes are less than `margin` apart.
    pub fn is_near(&self, other: &Self, margin: f64) -> bool {
        self.min.x < other.max.x + margin
            && other.min.x < self.max.x + margin
            && self.min.y < other.max.y + margin
            && other.min.y < self.max.y + margin
    }

    pub fn meets_segment(&self, from: Point, to: Point) -> bool {
        if from.x.max(to.x) < self.min.x
            || from.x.min(to.x) > self.max.x
            || from.y.max(to.y) < self.min.y
            || from.y.min(to.y) > self.max.y
        {
            return false;
        }
        let (along, half) = (to - from, self.size() * 0.5);
        along.cross(self.center() - from).abs() <= half.x * along.y.abs() + half.y * along.x.abs()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipse {
    pub center: Point,
    pub radii: Point,
}

impl Ellipse {
    pub fn bounds(&self) -> Rect {
        Rect::around(self.center, self.radii * 2.0)
    }

    /// Where a ray from the center leaves.
    pub fn border(&self, direction: Point) -> Point {
        self.center
            + direction * (1.0 / point(direction.x / self.radii.x, direction.y / self.radii.y).length())
    }

    /// The point in the plane in which this ellipse, grown by `margin`, is the unit circle.
    fn normalized(&self, p: Point, margin: f64) -> Point {
        point(
            (p.x - self.center.x) / (self.radii.x + margin),
            (p.y - self.center.y) / (self.radii.y + margin),
        )
    }

    pub fn is_near_segment(&self, from: Point, to: Point, margin: f64) -> bool {
        Point::default().distance_to_segment(self.normalized(from, margin), self.normalized(to, margin)) < 1.0
    }

    pub fn is_near_rect(&self, rect: &Rect, margin: f64) -> bool {
        let nearest =
            point(self.center.x.clamp(rect.min.x, rect.max.x), self.center.y.clamp(rect.min.y, rect.max.y));
        self.normalized(nearest, margin).length() < 1.0
    }
}

/// A cubic Bézier curve: its start, two control points, and its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve(pub [Point; 4]);

impl Curve {
    pub fn line(from: Point, to: Point) -> Self {
        let third = (to - from) * (1.0 / 3.0);
        Self([from, from + third, to - third, to])
    }

    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub fn direction_at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        ((b - a) * (s * s) + (c - b) * (2.0 * s * t) + (d - c) * (t * t)).unit()
    }

    /// The same curve, ending about `distance` earlier.
    pub fn shortened(&self, distance: f64) -> Self {
        let [a, b, c, d] = self.0;
        let t = (1.0 - distance / (3.0 * (d - c).length())).max(0.5);
        let first = a + (b - a) * t;
        Self([a, first, first + (b + (c - b) * t - first) * t, self.at(t)])
    }

    /// The ends of `pieces` segments that follow the curve.
    pub fn flattened(&self, pieces: usize) -> Vec<Point> {
        (0..=pieces).map(|piece| self.at(piece as f64 / pieces as f64)).collect()
    }
}
