//! An author's layout, and room in it for the states that reading or writing adds.

/// Pixels, as in JFLAP, with y growing downwards.
pub type Place = (f32, f32);

/// The least distance from an added state to any other. A state is 40 pixels across.
const ROOM: f32 = 90.0;
const MOST_ADDED: usize = 100;

/// A place for every state: each that has none goes near a state with an arrow to it. `None` if
/// so many have none that a new layout will be better.
pub fn completed(
    places: Vec<Option<Place>>,
    arrows: impl Iterator<Item = (usize, usize)>,
) -> Option<Vec<Place>> {
    let is_mostly_placed = 2 * places.iter().flatten().count() >= places.len();
    is_mostly_placed.then(|| filled(places, arrows))?
}

/// The same however few have a place, unless there are too many to find room for.
pub fn filled(
    mut places: Vec<Option<Place>>,
    arrows: impl Iterator<Item = (usize, usize)>,
) -> Option<Vec<Place>> {
    let unplaced: Vec<usize> = (0..places.len()).filter(|&state| places[state].is_none()).collect();
    if unplaced.len() > MOST_ADDED {
        return None;
    }
    let mut sources: Vec<Option<usize>> = vec![None; places.len()];
    for (from, to) in arrows.filter(|(from, to)| from != to) {
        sources[to].get_or_insert(from);
    }
    for state in unplaced {
        let near = sources[state].and_then(|source| places[source]).unwrap_or((ROOM, ROOM));
        places[state] = Some(free_place(near, &places));
    }
    places.into_iter().collect()
}

/// The first place with room, on ever wider rings.
fn free_place(near: Place, taken: &[Option<Place>]) -> Place {
    let on_ring = |ring: u32| {
        (0..8 * ring).map(move |step| {
            let angle = std::f32::consts::TAU * (step as f32 + 1.0) / (8 * ring) as f32;
            let radius = (ROOM + 10.0) * ring as f32;
            ((near.0 + radius * angle.cos()).round(), (near.1 + radius * angle.sin()).round())
        })
    };
    let is_free = |&(x, y): &Place| {
        x.min(y) >= ROOM / 2.0 && taken.iter().flatten().all(|other| (x - other.0).hypot(y - other.1) >= ROOM)
    };
    (1..=12).flat_map(on_ring).find(is_free).unwrap_or(near)
}
