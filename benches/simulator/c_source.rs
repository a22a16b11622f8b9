//! An AND-inverter graph as straight-line C on vectors.
//!
//! The nodes keep their order. Dead nodes are dropped, a node that only its own function reads is a
//! local variable, and the others share as few slots of the array `s` as possible.

use std::fmt::Write;

use crate::aiger::Graph;

// gcc takes far longer for one large function than for many small ones, and files compile in parallel.
const NODES_PER_FUNCTION: usize = 1000;
const FUNCTIONS_PER_FILE: usize = 50;

/// The last reader of a variable that nothing reads, or nothing any more.
const UNREAD: usize = 0;

/// The source files for vectors of so many bytes. The last has `main`.
pub fn sources(graph: &Graph, vector_bytes: usize) -> Vec<String> {
    let mut writer = FunctionWriter::new(graph);
    let variables = graph.first_node()..writer.last_reader.len();
    let live: Vec<usize> = variables
        .filter(|&variable| writer.last_reader[variable] != UNREAD)
        .collect();
    let chunks = live.chunks(NODES_PER_FUNCTION).enumerate();
    let functions: Vec<String> = chunks
        .map(|(number, nodes)| writer.function(number, nodes))
        .collect();

    let head =
        format!("typedef unsigned long long V __attribute__((vector_size({vector_bytes})));\n");
    let files = functions.chunks(FUNCTIONS_PER_FILE);
    let mut files: Vec<String> = files
        .map(|functions| head.clone() + &functions.concat())
        .collect();
    files.push(writer.main_file(&head, functions.len()));
    files
}

fn sign(literal: usize) -> &'static str {
    if literal % 2 == 1 { "~" } else { "" }
}

struct FunctionWriter<'a> {
    graph: &'a Graph,
    /// For each variable, the last live node that reads it.
    last_reader: Vec<usize>,
    /// For each variable that outlives its function, its slot. An input's is its own number.
    slot_of: Vec<usize>,
    free_slots: Vec<usize>,
    slots: usize,
}

impl<'a> FunctionWriter<'a> {
    fn new(graph: &'a Graph) -> FunctionWriter<'a> {
        let variables = graph.first_node() + graph.nodes.len();
        let mut last_reader = vec![UNREAD; variables];
        last_reader[graph.output / 2] = usize::MAX;
        for variable in (graph.first_node()..variables).rev() {
            if last_reader[variable] != UNREAD {
                for literal in graph.operands(variable) {
                    last_reader[literal / 2] = last_reader[literal / 2].max(variable);
                }
            }
        }
        FunctionWriter {
            graph,
            last_reader,
            slot_of: (0..variables).collect(),
            free_slots: Vec::new(),
            slots: graph.first_node(),
        }
    }

    /// The function `f<number>`, which computes these nodes.
    fn function(&mut self, number: usize, nodes: &[usize]) -> String {
        let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
        let mut text = format!("void f{number}(V *restrict s) {{\n");
        for &node in nodes {
            let [a, b] = self
                .graph
                .operands(node)
                .map(|literal| self.operand(literal, node, first));
            writeln!(text, "V v{node} = {a} & {b};").unwrap();
            if self.last_reader[node] > last {
                let slot = self.free_slots.pop().unwrap_or(self.slots);
                self.slots = self.slots.max(slot + 1);
                self.slot_of[node] = slot;
                writeln!(text, "s[{slot}] = v{node};").unwrap();
            }
        }
        text + "}\n"
    }

    /// A literal as `reader` reads it, in a function whose first node is `first_local`. Its slot is
    /// freed if this is the last read.
    fn operand(&mut self, literal: usize, reader: usize, first_local: usize) -> String {
        let variable = literal / 2;
        if variable >= first_local {
            return format!("{}v{variable}", sign(literal));
        }
        if variable >= self.graph.first_node() && self.last_reader[variable] == reader {
            self.free_slots.push(self.slot_of[variable]);
            self.last_reader[variable] = UNREAD;
        }
        format!("{}s[{}]", sign(literal), self.slot_of[variable])
    }

    /// The file that reads a vector for each input, calls the functions, and writes the output's
    /// vector.
    fn main_file(&self, head: &str, functions: usize) -> String {
        let each = |line: fn(usize) -> String| (0..functions).map(line).collect::<String>();
        let declarations = each(|number| format!("void f{number}(V *);\n"));
        let calls = each(|number| format!("f{number}(s);\n"));
        let Graph { inputs, output, .. } = *self.graph;
        let result = format!("{}s[{}]", sign(output), self.slot_of[output / 2]);
        let slots = self.slots;
        format!(
            "#include <stdio.h>\n{head}{declarations}static V s[{slots}];
            int main(int argc, char **argv) {{
                FILE *file = fopen(argv[argc - 1], \"rb\");
                while (fread(s + 1, sizeof(V), {inputs}, file) == {inputs}) {{
                    {calls}
                    V result = {result};
                    fwrite(&result, sizeof(V), 1, stdout);
                }}
            }}\n"
        )
    }
}
