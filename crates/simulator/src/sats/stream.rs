/// The linear congruential generator that `java.util.Random` specifies.
pub(super) struct Stream(u64);

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const LOW_48: u64 = (1 << 48) - 1;

impl Stream {
    pub(super) fn new(seed: u64) -> Self {
        Self((seed ^ MULTIPLIER) & LOW_48)
    }

    /// A new stream, seeded by this one.
    pub(super) fn fork(&mut self) -> Self {
        Self::new(self.long())
    }

    pub(super) fn long(&mut self) -> u64 {
        let mut half = || i64::from(self.bits(32).cast_signed());
        (half() << 32).wrapping_add(half()).cast_unsigned()
    }

    pub(super) fn uniform(&mut self, low: f64, high: f64) -> f64 {
        let fraction = (u64::from(self.bits(26)) << 27) + u64::from(self.bits(27));
        fraction as f64 / (1_u64 << 53) as f64 * (high - low) + low
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        if bound.is_power_of_two() {
            return ((bound as u64 * u64::from(self.bits(31))) >> 31) as usize;
        }
        loop {
            let drawn = self.bits(31) as usize;
            if drawn - drawn % bound + bound - 1 < 1 << 31 {
                return drawn % bound;
            }
        }
    }

    fn bits(&mut self, count: u32) -> u32 {
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(11) & LOW_48;
        (self.0 >> (48 - count)) as u32
    }
}
