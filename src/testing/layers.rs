//! Imports run one way: down through the layers, and without a ring inside a kind.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

/// From the top down, as `docs/architecture.md` lists them. A module imports only from the rows
/// below its own.
const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["compilation"],
    &["render"],
    &["compose"],
    &["design"],
    &["machines"],
    &["eval"],
    &["report"],
    &["drawing"],
    &["syntax", "data"],
    &["diagnostic"],
    &["phrase"],
    &["units"],
    &["numeric", "fonts"],
    &["limits"],
];

/// The path of a module or an item from the crate's root, such as `["machines", "cam", "law"]`.
type ItemPath = Vec<String>;

struct Module {
    path: ItemPath,
    /// Without comments and tests.
    code: String,
}

impl Module {
    fn name(&self) -> String {
        self.path.join("::")
    }

    fn is_in(&self, path: &[&str]) -> bool {
        self.path.len() >= path.len() && self.path.iter().zip(path).all(|(a, b)| a == b)
    }

    /// All that it names through `crate::` or `super::`, in a `use` or in place.
    fn imports(&self) -> Vec<ItemPath> {
        let mut imports = Vec::new();
        for start in ["crate::", "super::"] {
            for (position, _) in self.code.match_indices(start) {
                // The second of `super::super::` is read with the first.
                if !self.code[..position].ends_with("::") {
                    read_tree(&self.code[position..], self.path.clone(), &mut imports);
                }
            }
        }
        imports
    }
}

/// Adds the paths of a tree such as `a::{b, c::d}` below `base`, and returns the text after it.
fn read_tree<'a>(text: &'a str, mut base: ItemPath, paths: &mut Vec<ItemPath>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut group) = text.strip_prefix('{') {
        while !group.trim_start().starts_with('}') {
            let rest = read_tree(group, base.clone(), paths);
            let end = rest.find([',', '}']).unwrap();
            group = rest[end..].trim_start_matches(',');
        }
        return &group.trim_start()[1..];
    }

    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let (word, rest) = text.split_at(text.find(|character| !is_in_word(character)).unwrap());
    match word {
        "crate" => base.clear(),
        "super" => base.truncate(base.len() - 1),
        "self" => {}
        _ => base.push(word.to_owned()),
    }

    match rest.strip_prefix("::") {
        Some(rest) => read_tree(rest, base, paths),
        None => {
            paths.push(base);
            rest
        }
    }
}

/// The modules of the library, without its root and its tests.
fn modules() -> Vec<Module> {
    let mut modules = Vec::new();
    collect(Path::new("src"), &[], &mut modules);
    assert!(modules.len() > LAYERS.len());
    modules
}

fn collect(folder: &Path, parent: &[String], modules: &mut Vec<Module>) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let mut path = parent.to_vec();
        match file.file_stem().unwrap().to_str().unwrap() {
            "lib" | "main" | "testing" | "tests" => continue,
            "mod" => {}
            name => path.push(name.to_owned()),
        }

        if file.is_dir() {
            collect(&file, &path, modules);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            let code = code_of(&fs::read_to_string(&file).unwrap());
            modules.push(Module { path, code });
        }
    }
}

fn code_of(text: &str) -> String {
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    let code = lines.filter(|line| !line.trim_start().starts_with("//"));
    code.collect::<Vec<_>>().join("\n") + "\n"
}

/// Counted from the top. What the crate's root exports belongs to `compilation`.
fn layer(path: &[String]) -> usize {
    let is_public_item = path[0].starts_with(char::is_uppercase);
    let name = if is_public_item {
        "compilation"
    } else {
        &path[0]
    };
    let layer = LAYERS.iter().position(|row| row.contains(&name));
    layer.unwrap_or_else(|| panic!("give `{name}` its place in `LAYERS`"))
}

/// The groups of names that reach each other.
fn rings(imports: &[(String, String)]) -> Vec<Vec<&str>> {
    let mut graph = DiGraph::<&str, ()>::new();
    let mut nodes = BTreeMap::new();
    for (from, to) in imports {
        let [from, to] =
            [from, to].map(|name| *nodes.entry(name).or_insert_with(|| graph.add_node(name)));
        graph.add_edge(from, to, ());
    }

    let groups = tarjan_scc(&graph)
        .into_iter()
        .filter(|group| group.len() > 1);
    groups
        .map(|group| group.iter().map(|&node| graph[node]).collect())
        .collect()
}

#[test]
fn no_import_runs_upward() {
    let mut upward = BTreeSet::new();
    for module in modules() {
        for import in module.imports() {
            if import[0] != module.path[0] && layer(&import) <= layer(&module.path) {
                upward.insert(format!("{} imports {}", module.name(), import.join("::")));
            }
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn only_the_top_layers_know_the_kinds() {
    for module in modules() {
        let may_know = ["cli", "compilation", "machines"].contains(&module.path[0].as_str());
        let knows = module.imports().iter().any(|path| path[0] == "machines");
        assert!(may_know || !knows, "{} imports a kind", module.name());
    }
}

#[test]
fn no_two_files_of_the_kinds_import_each_other() {
    let mut modules = modules();
    modules.retain(|module| module.is_in(&["machines"]));

    let mut imports = Vec::new();
    for module in &modules {
        // A folder's `mod.rs` joins its files.
        let parent = &module.path[..module.path.len() - 1];
        imports.push((parent.join("::"), module.name()));

        for import in module.imports() {
            let homes = modules.iter().filter(|home| import.starts_with(&home.path));
            if let Some(home) = homes.max_by_key(|home| home.path.len()) {
                imports.push((module.name(), home.name()));
            }
        }
    }

    let rings = rings(&imports);
    assert!(
        rings.is_empty(),
        "these import each other: {rings:#?}\nA folder's `mod.rs` counts as importing all its files, \
         so move what they need out of it."
    );
}

/// Rendering takes a `Medium`, so code without one cannot read a phrase.
#[test]
fn only_what_writes_the_output_renders_a_phrase() {
    let writers: [&[&str]; 4] = [
        &["phrase"],
        &["render"],
        &["cli"],
        &["drawing", "lettering"],
    ];
    for module in modules() {
        let is_a_writer = writers.iter().any(|writer| module.is_in(writer));
        let renders = module.code.contains("Medium");
        assert!(
            is_a_writer || !renders,
            "{} renders a phrase",
            module.name()
        );
    }
}

#[test]
fn imports_are_found_in_groups_and_in_place() {
    let module = Module {
        path: ["machines", "cam", "law"].map(String::from).into(),
        code: code_of("use crate::{a::{self, B}, c as d,};\n// crate::e\nsuper::super::f::g(1);"),
    };
    let imports: Vec<String> = module
        .imports()
        .iter()
        .map(|path| path.join("::"))
        .collect();
    assert_eq!(imports, ["a", "a::B", "c", "machines::f::g"]);
}
