/**
 * Whether a YAML file declares an interface or a component. Other tools use each of these keys alone.
 * @param {string} text
 */
exports.isTlcvText = (text) => {
  const has = (/** @type {string} */ outer, /** @type {string} */ inner) =>
    new RegExp(`^\\uFEFF?${outer}:`, "m").test(text) && new RegExp(`[\\s{,](${inner}):`).test(text);
  return has("component", "implements") || (has("interface", "name") && has("interface", "requests|indications"));
};
