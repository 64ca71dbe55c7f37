//! Line numbers, worked out only when something is reported.

const BLOCK: usize = 2048;

/// The number of the line on which each block of the source begins.
#[derive(Clone)]
pub(crate) struct Lines {
    line_end: u8,
    checkpoints: Vec<u64>,
}

impl Lines {
    pub fn new(source: &[u8]) -> Self {
        let line_end = if memchr::memchr(b'\n', source).is_some() {
            b'\n'
        } else {
            b'\r'
        };
        let mut checkpoints = vec![1];
        let mut line = 1;
        for block in source.chunks(BLOCK) {
            line += count(line_end, block);
            checkpoints.push(line);
        }
        Self {
            line_end,
            checkpoints,
        }
    }

    pub fn line(&self, source: &[u8], offset: usize) -> u64 {
        let block = offset / BLOCK;
        self.checkpoints[block] + count(self.line_end, &source[block * BLOCK..offset])
    }
}

fn count(byte: u8, text: &[u8]) -> u64 {
    memchr::memchr_iter(byte, text).count() as u64
}
