//! Letters that only differ from plain ones by their font.

/// The plain letter for one in a mathematical font, as PDFs have them; any other character is itself.
pub fn upright(char: char) -> char {
    match char {
        // Bold and italic; then sans-serif and monospace. Script, Fraktur and double-struck letters are names of their own.
        '𝐀'..='𝒛' | '𝖠'..='𝚣' => {
            let place = (u32::from(char) - u32::from('𝐀')) % 52;
            char::from(if place < 26 { b'A' + place as u8 } else { b'a' + (place - 26) as u8 })
        }
        '𝛢'..='𝛲' | '𝛴'..='𝛺' => shifted(char, '𝛢', 'Α'),
        '𝛼'..='𝜔' => shifted(char, '𝛼', 'α'),
        '𝜖' => 'ϵ',
        '𝜙' => 'ϕ',
        'µ' => 'μ',
        'ℎ' => 'h',
        _ => char,
    }
}

/// The character that stands to `to` as `char` does to `from`.
pub(super) fn shifted(char: char, from: char, to: char) -> char {
    char::from_u32(u32::from(char) - u32::from(from) + u32::from(to)).unwrap_or(char)
}
