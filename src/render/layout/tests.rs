//! Checks finished layouts by sampling points, with none of the router's own geometry.

use super::arrow::Route;
use super::geometry::Curve;
use super::*;

fn is_in_ellipse(p: Point, shape: &Ellipse) -> bool {
    let offset = p - shape.center;
    (offset.x / shape.radii.x).powi(2) + (offset.y / shape.radii.y).powi(2) < 0.98
}

fn is_in_rect(p: Point, rect: &Rect) -> bool {
    (rect.min.x..=rect.max.x).contains(&p.x) && (rect.min.y..=rect.max.y).contains(&p.y)
}

fn outline(rect: &Rect) -> Vec<Point> {
    let corners = [rect.min, point(rect.max.x, rect.min.y), rect.max, point(rect.min.x, rect.max.y)];
    (0..4).flat_map(|side| Curve::line(corners[side], corners[(side + 1) % 4]).flattened(20)).collect()
}

fn overlaps(layout: &Layout) -> Vec<String> {
    let mut found = Vec::new();
    let lines: Vec<Vec<Point>> = layout.arrows.iter().map(|arrow| arrow.curve.flattened(150)).collect();
    let labels: Vec<Rect> = layout.arrows.iter().filter_map(|arrow| Some(arrow.label?.rect)).collect();
    let mut note = |is_wrong: bool, what: &str, a: usize, b: usize| {
        if is_wrong {
            found.push(format!("{what}: {a}, {b}"));
        }
    };
    for (state, shape) in layout.shapes.iter().enumerate() {
        let rim: Vec<Point> =
            (0..36).map(|step| shape.border(Point::towards(f64::from(10 * step)))).collect();
        for (other, theirs) in layout.shapes.iter().enumerate().filter(|&(other, _)| other != state) {
            note(rim.iter().any(|&p| is_in_ellipse(p, theirs)), "two states", state, other);
        }
        for (arrow, line) in lines.iter().enumerate() {
            note(line.iter().any(|&p| is_in_ellipse(p, shape)), "state and arrow", state, arrow);
        }
        for (label, rect) in labels.iter().enumerate() {
            let meets = is_in_rect(shape.center, rect) || rim.iter().any(|&p| is_in_rect(p, rect));
            note(meets || is_in_ellipse(rect.center(), shape), "state and label", state, label);
        }
    }
    for (label, rect) in labels.iter().enumerate() {
        let rim = outline(rect);
        for (other, theirs) in labels.iter().enumerate().filter(|&(other, _)| other != label) {
            note(rim.iter().any(|&p| is_in_rect(p, theirs)), "two labels", label, other);
        }
        for (arrow, line) in lines.iter().enumerate() {
            note(line.iter().any(|&p| is_in_rect(p, rect)), "label and arrow", label, arrow);
        }
        note(!rim.iter().all(|&p| is_in_rect(p, &layout.bounds)), "label outside", label, label);
    }
    for (small, _) in
        layout.arrows.iter().enumerate().filter(|(_, arrow)| !matches!(arrow.route, Route::Bend(_)))
    {
        let around = Rect::holding(lines[small].iter().copied()).grown(2.0);
        for (arrow, line) in lines.iter().enumerate().filter(|&(arrow, _)| arrow != small) {
            let mut near = line.iter().filter(|&&p| is_in_rect(p, &around));
            let touches = near.any(|&p| lines[small].iter().any(|&q| (p - q).length() < 1.5));
            note(touches, "loop or start, and arrow", small, arrow);
        }
    }
    found
}

fn laid_out(diagram: &Diagram) -> Layout {
    Layout::new(diagram, &Budget::default()).unwrap()
}

fn assert_clear(diagrams: Vec<(&str, Diagram)>) {
    for (name, diagram) in diagrams {
        let layout = laid_out(&diagram);
        assert_eq!(layout.arrows.len(), diagram.edges().len() + 1, "{name}");
        assert_eq!(overlaps(&layout), [""; 0], "{name}");
    }
}

#[test]
fn nothing_overlaps_in_small_machines() {
    assert_clear(gallery::small());
}

#[test]
#[ignore = "slow unless optimized"]
fn nothing_overlaps_in_large_and_random_machines() {
    assert_clear(gallery::large());
    assert_clear(
        (0..60)
            .map(|seed| ("random", gallery::random(2 + seed as usize % 15, 2 + seed as usize % 2, seed)))
            .collect(),
    );
}

#[test]
fn the_check_for_overlaps_finds_them() {
    let mut layout = laid_out(&gallery::hostile());
    layout.shapes[0].center = layout.arrows[2].label.unwrap().rect.center();
    let found = overlaps(&layout).join("\n");
    assert!(found.contains("state and label: 0, 2") && found.contains("state and arrow: 0, 2"), "{found}");
}

fn chain(length: usize) -> Diagram {
    let mut diagram = Diagram::default();
    for state in 0..length {
        diagram.add_state(format!("q{state}"), state == 0, false);
    }
    for state in 1..length {
        diagram.add_edge(state - 1, state, "a");
    }
    diagram
}

#[test]
fn a_chain_runs_straight_from_left_to_right() {
    let layout = laid_out(&chain(6));
    for pair in layout.shapes.windows(2) {
        assert!(pair[0].center.x < pair[1].center.x && pair[0].center.y == pair[1].center.y);
    }
}

#[test]
fn a_dead_state_lies_under_the_row_of_the_others() {
    let mut row: Vec<Point> =
        laid_out(&gallery::one_word(4)).shapes.iter().map(|shape| shape.center).collect();
    let dead = row.remove(1);
    assert!(row.windows(2).all(|pair| pair[0].x < pair[1].x && pair[0].y == pair[1].y), "{row:?}");
    assert!(dead.y > row[0].y && row[0].x < dead.x && dead.x < row[4].x);
}

#[test]
fn a_dead_state_that_few_fall_into_is_out_of_the_row_too() {
    let mut diagram = chain(3);
    diagram.states[2].accepting = true;
    let dead = diagram.add_state("dead", false, false);
    diagram.add_edge(0, dead, "b");
    let centers: Vec<Point> = laid_out(&diagram).shapes.iter().map(|shape| shape.center).collect();
    assert!(centers[0].y == centers[2].y && centers[dead].y > centers[0].y, "{centers:?}");
}

#[test]
fn a_product_has_a_row_and_a_column_for_the_states_of_its_factors() {
    let mut diagram = Diagram::default();
    for state in 0..6 {
        diagram.add_state(format!("({{p,{}}},q{})", state % 2, state % 3), state == 0, state == 0);
    }
    (0..6).for_each(|state| diagram.add_edge(state, (state + 1) % 6, "a"));
    let layout = laid_out(&diagram);
    for (a, b) in (0..6).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (one, other) = (layout.shapes[a].center, layout.shapes[b].center);
        assert_eq!((one.y == other.y, one.x == other.x), (a % 2 == b % 2, a % 3 == b % 3));
    }
    assert_eq!(overlaps(&layout), [""; 0]);
}

#[test]
fn an_authors_layout_is_kept_unless_states_coincide() {
    let mut diagram = chain(3);
    diagram.positions = Some(vec![(300.0, 0.0), (0.0, 0.0), (0.0, 150.0)]);
    let centers: Vec<Point> = laid_out(&diagram).shapes.iter().map(|shape| shape.center).collect();
    assert_eq!(centers, [point(300.0, 0.0), point(0.0, 0.0), point(0.0, 150.0)]);
    for useless in [0.0, f32::NAN, f32::MAX] {
        diagram.positions = Some(vec![(useless, 0.0); 3]);
        assert_eq!(overlaps(&laid_out(&diagram)), [""; 0]);
    }
}

#[test]
fn positions_are_on_the_page_and_apart() {
    let places = positions(&gallery::hostile(), &Budget::default()).unwrap();
    for (state, &(x, y)) in places.iter().enumerate() {
        assert!(x > 20.0 && y > 20.0);
        assert!(places[..state].iter().all(|&(u, v)| (x - u).hypot(y - v) > 80.0));
    }
}
