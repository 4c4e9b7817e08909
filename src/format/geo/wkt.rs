//! Well-known text, the `NAME["text", 1.5, OTHER[…]]` in which coordinate systems are written.

/// The deepest nesting that is followed. Real systems need six levels.
const DEEPEST: usize = 16;

#[derive(Debug, Default)]
pub struct Node {
    /// In upper case.
    pub keyword: String,
    pub values: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    /// The nodes of a text, as the children of one without a keyword. None if it is malformed.
    pub fn parse(text: &str) -> Option<Self> {
        let mut open: Vec<Node> = vec![Node::default()];
        let mut word = String::new();
        let mut quoted = false;
        for letter in text.chars() {
            match letter {
                '"' => quoted = !quoted,
                _ if quoted => word.push(letter),
                '[' | '(' if open.len() > DEEPEST => return None,
                '[' | '(' => open.push(Node { keyword: std::mem::take(&mut word).to_uppercase(), ..Node::default() }),
                ',' | ']' | ')' => {
                    let value = std::mem::take(&mut word);
                    open.last_mut()?.values.extend((!value.is_empty()).then_some(value));
                    if letter != ',' {
                        let closed = open.pop()?;
                        open.last_mut()?.children.push(closed);
                    }
                }
                _ if letter.is_whitespace() => {}
                _ => word.push(letter),
            }
        }
        open.pop().filter(|_| open.is_empty())
    }

    pub fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        self.values
            .get(index)?
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }

    /// The first node directly in it that has one of some keywords.
    pub fn child(&self, keywords: &[&str]) -> Option<&Node> {
        self.children
            .iter()
            .find(|child| keywords.contains(&child.keyword.as_str()))
    }

    /// The first node at any depth that has one of some keywords.
    pub fn find(&self, keywords: &[&str]) -> Option<&Node> {
        self.all(keywords).into_iter().next()
    }

    /// Every node at any depth that has one of some keywords, in the order of the text.
    pub fn all(&self, keywords: &[&str]) -> Vec<&Node> {
        let mut found: Vec<&Node> = Vec::new();
        for child in &self.children {
            found.extend(keywords.contains(&child.keyword.as_str()).then_some(child));
            found.extend(child.all(keywords));
        }
        found
    }

    /// The size of the unit of its coordinates. The second version of the standard may put it in each axis.
    pub fn unit(&self) -> Option<f64> {
        const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
        let unit = self.child(UNITS).or_else(|| self.child(&["AXIS"])?.child(UNITS))?;
        unit.number(1).filter(|&size| size > 0.0)
    }

    pub fn epsg(&self) -> Option<u16> {
        let authority = self
            .child(&["AUTHORITY", "ID"])
            .filter(|authority| authority.name() == "EPSG")?;
        authority.values.get(1)?.parse().ok()
    }
}
