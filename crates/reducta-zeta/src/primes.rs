//! The primes up to N, and functions of 1..=N that their values at the primes determine.

pub struct Primes {
    /// For each m from 2 to N, the place in `list` of a prime that divides it.
    divisor: Vec<u32>,
    list: Vec<usize>,
}

impl Primes {
    pub fn up_to(n: usize) -> Self {
        let (mut divisor, mut list) = (vec![u32::MAX; n + 1], Vec::new());
        for p in 2..=n {
            if divisor[p] == u32::MAX {
                divisor[p..].iter_mut().step_by(p).for_each(|entry| *entry = list.len() as u32);
                list.push(p);
            }
        }
        Self { divisor, list }
    }

    pub fn n(&self) -> usize {
        self.divisor.len() - 1
    }

    pub fn list(&self) -> &[usize] {
        &self.list
    }

    /// f(1), …, f(N) for the f with f(1) = `at_one` and f(ab) = `combine`(f(a), f(b)).
    pub fn extend<T: Copy>(&self, at_primes: &[T], at_one: T, combine: impl Fn(T, T) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.n());
        values.push(at_one);
        for (m, &place) in self.divisor.iter().enumerate().skip(2) {
            let place = place as usize;
            values.push(combine(at_primes[place], values[m / self.list[place] - 1]));
        }
        values
    }
}
