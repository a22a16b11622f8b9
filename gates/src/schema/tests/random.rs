//! Small schemas that use all of the grammar, and often read what does not exist.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Map, Value, json};

use super::{of_stages, read};
use crate::schema::Schema;

pub(crate) fn schema(seed: u64) -> Schema {
    let mut author = Author {
        random: ChaCha8Rng::seed_from_u64(seed),
        axes: Vec::new(),
        ports: Vec::new(),
    };
    let repeats = [
        author.pick(&["1", "0", "L"]),
        author.pick(&["2", "n - 3"]),
        author.pick(&["1", "1", "0"]),
    ];
    let stages = repeats.map(|repeat| author.stage(repeat));
    read(&of_stages(json!(stages)))
}

struct Author {
    random: ChaCha8Rng,
    /// The number of axes of each family of the stage so far.
    axes: Vec<usize>,
    /// The name and the number of axes of each port that a rule may read.
    ports: Vec<(&'static str, usize)>,
}

fn indices(letter: char, count: usize) -> Vec<String> {
    (0..count).map(|at| format!("{letter}{at}")).collect()
}

impl Author {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options.choose(&mut self.random).unwrap()
    }

    fn stage(&mut self, repeat: &str) -> Value {
        let own = ["x", "y"].map(|name| (name, self.random.random_range(0..3)));
        self.ports.extend(own);
        self.axes.clear();
        let families = Value::from_iter((0..4).map(|_| self.family()));
        let port = |(name, axes): (&str, usize)| {
            let source = self.source(&indices('i', axes), false, 1);
            let port = json!({"shape": self.shape(axes), "source": source});
            (name.to_owned(), port)
        };
        json!({
            "name": "stage", "repeat": repeat, "parameters": {"m": "r + 1"},
            "sizes": [["s", "min(1 << m, 3)"]],
            "families": families, "ports": Map::from_iter(own.map(port)),
        })
    }

    fn shape(&mut self, axes: usize) -> Value {
        let lengths = ["1", "2", "3", "4", "n", "s", "m", "L", "n - 3"];
        (0..axes).map(|_| self.pick(&lengths)).collect()
    }

    fn family(&mut self) -> Value {
        let kind = self.pick(&["not", "and", "or", "majority"]);
        let axes = self.random.random_range(0..4);
        let has_triangle = axes >= 2 && self.random.random();
        let triangle = has_triangle.then(|| {
            let row = self.random.random_range(0..2);
            let offset = self.pick(&["0", "-1", "1", "r - 2", "1 << 70"]);
            json!({"row": row, "column": 1 - row, "offset": offset})
        });
        let rules = if kind == "not" {
            vec![self.rule(axes, Vec::new())]
        } else {
            let rule = |_| {
                let spans = self.spans(axes, has_triangle);
                self.rule(axes, spans)
            };
            (0..2).map(rule).collect()
        };
        self.axes.push(axes);
        json!({
            "type": kind, "block": "random", "shape": self.shape(axes), "triangle": triangle,
            "rules": rules,
        })
    }

    /// At most one length varies, and it is negative only on an axis outside the triangle.
    fn spans(&mut self, axes: usize, has_triangle: bool) -> Vec<Value> {
        let varying = match (axes, has_triangle) {
            (0, _) => "n",
            (_, false) => self.pick(&["i0", "2 - i0", "2*i0 - s"]),
            (_, true) => self.pick(&["i0", "i0 + i1"]),
        };
        let fixed = self.pick(&["2", "s", "r", "L - 2"]);
        let mut spans = vec![
            json!({"length": varying, "weight": 1}),
            json!({"length": fixed, "weight": self.random.random_range(1..4)}),
            json!({"length": "2", "weight": self.random.random_range(1..3)}),
        ];
        spans.rotate_left(self.random.random_range(0..3));
        spans.truncate(self.random.random_range(0..4));
        spans
    }

    fn rule(&mut self, axes: usize, spans: Vec<Value>) -> Value {
        let names = [indices('i', axes), indices('j', spans.len())].concat();
        json!({"spans": spans, "source": self.source(&names, true, 2)})
    }

    fn source(&mut self, indices: &[String], may_read_ports: bool, depth: u32) -> Value {
        let (mut read, axes) = match self.random.random_range(0..10) {
            0 => return json!(self.random.random_range(0..2)),
            1..=3 if depth > 0 => {
                let [yes, no] = [(); 2].map(|()| self.source(indices, may_read_ports, depth - 1));
                return json!(["if", self.sum(indices, 2), yes, no]);
            }
            4..=5 if may_read_ports => {
                let &(name, axes) = self.ports.choose(&mut self.random).unwrap();
                (vec![json!("port"), json!(name)], axes)
            }
            4..=8 if !self.axes.is_empty() => {
                let family = self.random.random_range(0..self.axes.len());
                (vec![json!("gate"), json!(family)], self.axes[family])
            }
            _ => (vec![json!("input")], 1),
        };
        read.extend((0..axes).map(|_| json!(self.sum(indices, 2))));
        read.into()
    }

    fn sum(&mut self, indices: &[String], depth: u32) -> String {
        if depth == 0 || self.random.random_bool(0.3) {
            let index = indices.choose(&mut self.random);
            let name = self.pick(&["0", "1", "2", "-1", "r", "s"]);
            let index = index.filter(|_| self.random.random_bool(0.7));
            return index.map_or(name, String::as_str).to_owned();
        }
        let form = self.pick(&[
            "X + Y",
            "X - Y",
            "2*X - 1",
            "X // 2",
            "X % 3",
            "min(X, Y)",
            "max(X, Y)",
            "len(X)",
            "mul(X, Y)",
            "bit(X, Y)",
            "digit(X, 3, Y)",
            "X << Y % 2",
            "X >> max(Y, 0)",
            "X >> (1 << 70)",
            "low(X, min(len(Y), 2))",
            "3 ** (X % 2)",
        ]);
        let [x, y] = [(); 2].map(|()| format!("({})", self.sum(indices, depth - 1)));
        form.replace('X', &x).replace('Y', &y)
    }
}
