// One download, apart from the first load. Import these only through `use-later-steps`.
export { prepareSearch } from "@/components/catalog/search-index";
export { SecretPanel } from "@/components/secret/secret-panel";
export { LegacyPicker } from "./legacy-picker";
export { PermissionsStep } from "./permissions-step";
export { ReviewStep } from "./review-step";
