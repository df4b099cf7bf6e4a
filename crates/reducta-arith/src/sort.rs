//! Stable sorts that are compiled once, for code that is generic and does not spend its time sorting.
//!
//! Those of the standard library are compiled for each type and comparison, at about 8 kB each.

use std::cmp::Ordering;

/// Sorts in rising order.
pub fn sort<T: Ord>(items: &mut [T]) {
    let order = rising(items.len(), &|i, j| items[i].cmp(&items[j]));
    permute(order, &mut |i, j| items.swap(i, j));
}

/// Sorts by rising key, and computes each key once.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    permute(rising(keys.len(), &|i, j| keys[i].cmp(&keys[j])), &mut |i, j| items.swap(i, j));
}

fn rising(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by(|&i, &j| compare(i, j));
    order
}

/// Brings the item at `order[i]` to place i, one cycle at a time.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_as_the_standard_library_does() {
        for len in 0..6 {
            for code in 0..5usize.pow(len) {
                let items: Vec<_> = (0..len).map(|i| (code / 5usize.pow(i) % 5, len - i)).collect();
                let (mut ours, mut expected) = (items.clone(), items);
                sort_by_key(&mut ours, |item| item.0);
                expected.sort_by_key(|item| item.0);
                assert_eq!(ours, expected);
                sort(&mut ours);
                expected.sort();
                assert_eq!(ours, expected);
            }
        }
    }
}
