//! Templates, in which `{name}` stands for an argument and a doubled brace for a single one.

/// Whether no placeholder has a format, such as `{width:.1}`. Rounding belongs to the quantity.
pub const fn has_plain_names(template: &str) -> bool {
    let bytes = template.as_bytes();
    let mut is_in_name = false;
    let mut index = 0;
    while index < bytes.len() {
        match bytes[index] {
            // The second of two braces undoes the first.
            b'{' => is_in_name = !is_in_name,
            b'}' => is_in_name = false,
            b':' if is_in_name => return false,
            _ => {}
        }
        index += 1;
    }
    true
}

/// The template with the text of each argument in place of its name.
pub fn fill(template: &str, argument: impl Fn(&str) -> Option<String>) -> String {
    let mut text = String::new();
    let mut rest = template;
    while let Some(position) = rest.find(['{', '}']) {
        text += &rest[..position];
        let (brace, after) = rest[position..].split_at(1);
        if let Some(after_both) = after.strip_prefix(brace) {
            text += brace;
            rest = after_both;
        } else {
            let (name, after_name) = after.split_once('}').unwrap_or((after, ""));
            text += &argument(name).unwrap_or_default();
            rest = after_name;
        }
    }
    text + rest
}
