name: gitlab-graphql
title: GitLab GraphQL
description: The types, fields and mutations of GitLab's GraphQL API that take fine-grained tokens.
operations:
  - { kind: type, name: DependencyLocation, permissions: [read_dependency], boundary_type: project }
  - kind: type
    name: PipelineExecutionProjectSchedule
    permissions: [read_pipeline_execution_project_schedule]
    boundary_type: project
  - { kind: mutation, name: VulnerabilityCreate, permissions: [create_vulnerability], boundary_type: project }
  - { kind: type, name: CountableVulnerability, permissions: [read_vulnerability], boundary_type: project }
  - { kind: type, name: Vulnerability, permissions: [read_vulnerability], boundary_type: project }
  - { kind: mutation, name: VulnerabilityConfirm, permissions: [update_vulnerability], boundary_type: project }
  - { kind: mutation, name: VulnerabilityDismiss, permissions: [update_vulnerability], boundary_type: project }
  - { kind: mutation, name: VulnerabilityResolve, permissions: [update_vulnerability], boundary_type: project }
  - { kind: mutation, name: VulnerabilityRevertToDetected, permissions: [update_vulnerability], boundary_type: project }
  - { kind: mutation, name: CiLint, permissions: [validate_ci_config], boundary_type: project }
  - { kind: mutation, name: ProjectCiCdSettingsUpdate, permissions: [update_ci_cd_setting], boundary_type: project }
  - { kind: mutation, name: SafeDisablePipelineVariables, permissions: [update_ci_cd_setting], boundary_type: group }
  - { kind: mutation, name: CatalogResourcesCreate, permissions: [create_catalog_resource], boundary_type: project }
  - { kind: mutation, name: CatalogResourcesDestroy, permissions: [delete_catalog_resource], boundary_type: project }
  - kind: mutation
    name: CdApplicationCreate
    permissions: [create_cd_application]
    boundary_type: [group, instance]
  - { kind: type, name: CdApplication, permissions: [read_cd_application], boundary_type: [group, instance] }
  - kind: mutation
    name: CdEnvironmentCreate
    permissions: [create_cd_environment]
    boundary_type: [group, instance]
  - { kind: type, name: CdEnvironment, permissions: [read_cd_environment], boundary_type: [group, instance] }
  - { kind: mutation, name: CreateClusterAgent, permissions: [create_cluster_agent], boundary_type: project }
  - { kind: mutation, name: ClusterAgentDelete, permissions: [delete_cluster_agent], boundary_type: project }
  - { kind: type, name: ClusterAgent, permissions: [read_cluster_agent], boundary_type: project }
  - { kind: mutation, name: ClusterAgentTokenCreate, permissions: [create_cluster_agent_token], boundary_type: project }
  - kind: mutation
    name: ClusterAgentUrlConfigurationCreate
    permissions: [create_cluster_agent_url_configuration]
    boundary_type: project
  - kind: mutation
    name: ClusterAgentUrlConfigurationDelete
    permissions: [delete_cluster_agent_url_configuration]
    boundary_type: project
  - { kind: mutation, name: ApproveDeployment, permissions: [approve_deployment], boundary_type: project }
  - { kind: mutation, name: EnvironmentCreate, permissions: [create_environment], boundary_type: project }
  - { kind: mutation, name: EnvironmentDelete, permissions: [delete_environment], boundary_type: project }
  - { kind: type, name: Environment, permissions: [read_environment], boundary_type: project }
  - { kind: mutation, name: EnvironmentStop, permissions: [stop_environment], boundary_type: project }
  - { kind: mutation, name: EnvironmentUpdate, permissions: [update_environment], boundary_type: project }
  - { kind: type, name: CiFreezePeriod, permissions: [read_freeze_period], boundary_type: project }
  - { kind: type, name: CiJob, permissions: [read_job], boundary_type: project }
  - { kind: mutation, name: JobPlay, permissions: [play_job], boundary_type: project }
  - { kind: mutation, name: JobRetry, permissions: [retry_job], boundary_type: project }
  - { kind: mutation, name: JobCancel, permissions: [cancel_job], boundary_type: project }
  - { kind: mutation, name: JobUnschedule, permissions: [unschedule_job], boundary_type: project }
  - { kind: mutation, name: ArtifactDestroy, permissions: [delete_job_artifact], boundary_type: project }
  - { kind: mutation, name: BulkDestroyJobArtifacts, permissions: [delete_job_artifact], boundary_type: project }
  - { kind: mutation, name: JobArtifactsDestroy, permissions: [delete_job_artifact], boundary_type: project }
  - { kind: type, name: CiJobArtifact, permissions: [read_job_artifact], boundary_type: project }
  - { kind: mutation, name: PipelineCreate, permissions: [create_pipeline], boundary_type: project }
  - { kind: mutation, name: PipelineDestroy, permissions: [delete_pipeline], boundary_type: project }
  - { kind: type, name: CiStage, permissions: [read_pipeline], boundary_type: project }
  - { kind: type, name: Pipeline, permissions: [read_pipeline], boundary_type: project }
  - { kind: mutation, name: PipelineCancel, permissions: [cancel_pipeline], boundary_type: project }
  - { kind: mutation, name: PipelineRetry, permissions: [retry_pipeline], boundary_type: project }
  - { kind: mutation, name: PipelineScheduleCreate, permissions: [create_pipeline_schedule], boundary_type: project }
  - { kind: mutation, name: PipelineScheduleDelete, permissions: [delete_pipeline_schedule], boundary_type: project }
  - { kind: type, name: PipelineSchedule, permissions: [read_pipeline_schedule], boundary_type: project }
  - { kind: field, name: Project.pipelineSchedules, permissions: [read_pipeline_schedule], boundary_type: project }
  - { kind: mutation, name: PipelineSchedulePlay, permissions: [play_pipeline_schedule], boundary_type: project }
  - kind: mutation
    name: PipelineScheduleTakeOwnership
    permissions: [update_pipeline_schedule]
    boundary_type: project
  - { kind: mutation, name: PipelineScheduleUpdate, permissions: [update_pipeline_schedule], boundary_type: project }
  - { kind: mutation, name: RunnerAssignToProject, permissions: [assign_runner], boundary_type: project }
  - { kind: mutation, name: RunnerUnassignFromProject, permissions: [assign_runner], boundary_type: project }
  - { kind: mutation, name: RunnerCreate, permissions: [create_runner], boundary_type: [project, group, instance] }
  - { kind: mutation, name: RunnerDelete, permissions: [delete_runner], boundary_type: [project, group, instance] }
  - { kind: type, name: CiRunner, permissions: [read_runner], boundary_type: [project, group, instance] }
  - { kind: field, name: Project.runners, permissions: [read_runner], boundary_type: project }
  - { kind: field, name: Query.runner, permissions: [read_runner], boundary_type: [project, group, instance] }
  - { kind: field, name: Group.runners, permissions: [read_runner], boundary_type: group }
  - { kind: field, name: Query.runners, permissions: [read_runner], boundary_type: instance }
  - { kind: mutation, name: RunnerCacheClear, permissions: [update_runner], boundary_type: project }
  - { kind: mutation, name: RunnerUpdate, permissions: [update_runner], boundary_type: [project, group, instance] }
  - { kind: mutation, name: TerraformStateDelete, permissions: [delete_terraform_state], boundary_type: project }
  - { kind: mutation, name: TerraformStateLock, permissions: [lock_terraform_state], boundary_type: project }
  - { kind: mutation, name: TerraformStateUnlock, permissions: [lock_terraform_state], boundary_type: project }
  - { kind: type, name: TerraformState, permissions: [read_terraform_state], boundary_type: project }
  - { kind: type, name: TerraformStateProtectionRule, permissions: [read_terraform_state], boundary_type: project }
  - { kind: type, name: TerraformStateVersion, permissions: [read_terraform_state], boundary_type: project }
  - kind: mutation
    name: UpdateTerraformStateProtectionRule
    permissions: [update_terraform_state]
    boundary_type: project
  - kind: mutation
    name: CreateTerraformStateProtectionRule
    permissions: [create_terraform_state_protection_rule]
    boundary_type: project
  - kind: mutation
    name: DeleteTerraformStateProtectionRule
    permissions: [delete_terraform_state_protection_rule]
    boundary_type: project
  - { kind: mutation, name: PipelineTriggerCreate, permissions: [create_trigger], boundary_type: project }
  - { kind: mutation, name: PipelineTriggerDelete, permissions: [delete_trigger], boundary_type: project }
  - { kind: type, name: PipelineTrigger, permissions: [read_trigger], boundary_type: project }
  - { kind: mutation, name: PipelineTriggerUpdate, permissions: [update_trigger], boundary_type: project }
  - kind: mutation
    name: AiCatalogItemVersionRestore
    permissions: [restore_ai_catalog_item]
    boundary_type: project
  - kind: type
    name: AiModelSelectionAllowList
    permissions: [read_model_selection_allowlist]
    boundary_type: [group, instance]
  - kind: type
    name: AiModelSelectionAllowListModel
    permissions: [read_model_selection_allowlist]
    boundary_type: [group, instance]
  - kind: mutation
    name: AiModelSelectionNamespaceModelAllowlistUpdate
    permissions: [update_model_selection_allowlist]
    boundary_type: group
  - kind: mutation
    name: AiFeatureSettingModelAllowlistUpdate
    permissions: [update_model_selection_allowlist]
    boundary_type: instance
  - { kind: mutation, name: MemberRoleAdminCreate, permissions: [create_admin_member_role], boundary_type: instance }
  - { kind: mutation, name: MemberRoleAdminDelete, permissions: [delete_admin_member_role], boundary_type: instance }
  - { kind: type, name: AdminMemberRole, permissions: [read_admin_member_role], boundary_type: instance }
  - { kind: mutation, name: MemberRoleAdminUpdate, permissions: [update_admin_member_role], boundary_type: instance }
  - { kind: type, name: Group, permissions: [read_group], boundary_type: group }
  - { kind: field, name: Query.group, permissions: [read_group], boundary_type: group }
  - { kind: mutation, name: GroupUpdate, permissions: [update_group], boundary_type: group }
  - { kind: mutation, name: AdminRolesLdapSync, permissions: [create_ldap_admin_role_link], boundary_type: instance }
  - kind: mutation
    name: LdapAdminRoleLinkCreate
    permissions: [create_ldap_admin_role_link]
    boundary_type: instance
  - kind: mutation
    name: LdapAdminRoleLinkDestroy
    permissions: [delete_ldap_admin_role_link]
    boundary_type: instance
  - { kind: type, name: LdapAdminRoleLink, permissions: [read_ldap_admin_role_link], boundary_type: instance }
  - { kind: mutation, name: MemberRoleCreate, permissions: [create_member_role], boundary_type: [group, instance] }
  - { kind: type, name: UserPreferences, permissions: [read_preference], boundary_type: user }
  - { kind: mutation, name: UserPreferencesUpdate, permissions: [update_preference], boundary_type: user }
  - { kind: type, name: Topic, permissions: [read_topic], boundary_type: instance }
  - { kind: mutation, name: OrganizationCreate, permissions: [create_organization], boundary_type: instance }
  - { kind: mutation, name: OrganizationDelete, permissions: [delete_organization], boundary_type: instance }
  - { kind: type, name: Organization, permissions: [read_organization], boundary_type: instance }
  - { kind: type, name: OrganizationUser, permissions: [read_organization], boundary_type: instance }
  - { kind: field, name: Query.organization, permissions: [read_organization], boundary_type: instance }
  - { kind: field, name: Query.organizations, permissions: [read_organization], boundary_type: instance }
  - { kind: mutation, name: OrganizationUpdate, permissions: [update_organization], boundary_type: instance }
  - { kind: mutation, name: OrganizationUserUpdate, permissions: [update_organization], boundary_type: instance }
  - kind: mutation
    name: createContainerProtectionTagRule
    permissions: [create_container_registry_protection_tag_rule]
    boundary_type: project
  - kind: mutation
    name: DeleteContainerProtectionTagRule
    permissions: [delete_container_registry_protection_tag_rule]
    boundary_type: project
  - kind: mutation
    name: UpdateContainerProtectionTagRule
    permissions: [update_container_registry_protection_tag_rule]
    boundary_type: project
  - kind: mutation
    name: DestroyContainerRepository
    permissions: [delete_container_repository]
    boundary_type: project
  - kind: mutation
    name: DestroyContainerRepositoryTags
    permissions: [delete_container_repository]
    boundary_type: project
  - kind: mutation
    name: CreateContainerProtectionRepositoryRule
    permissions: [create_container_repository_protection_rule]
    boundary_type: project
  - kind: mutation
    name: DeleteContainerProtectionRepositoryRule
    permissions: [delete_container_repository_protection_rule]
    boundary_type: project
  - kind: mutation
    name: UpdateContainerProtectionRepositoryRule
    permissions: [update_container_repository_protection_rule]
    boundary_type: project
  - kind: mutation
    name: UpdateDependencyProxyImageTtlGroupPolicy
    permissions: [update_dependency_proxy]
    boundary_type: group
  - kind: mutation
    name: UpdateDependencyProxySettings
    permissions: [update_dependency_proxy]
    boundary_type: group
  - { kind: mutation, name: CreatePackagesProtectionRule, permissions: [create_package], boundary_type: project }
  - { kind: mutation, name: DeletePackagesProtectionRule, permissions: [delete_package], boundary_type: project }
  - { kind: mutation, name: DestroyPackage, permissions: [delete_package], boundary_type: project }
  - { kind: mutation, name: DestroyPackageFile, permissions: [delete_package], boundary_type: project }
  - { kind: mutation, name: DestroyPackageFiles, permissions: [delete_package], boundary_type: project }
  - { kind: mutation, name: UpdatePackagesCleanupPolicy, permissions: [update_package], boundary_type: project }
  - { kind: mutation, name: UpdatePackagesProtectionRule, permissions: [update_package], boundary_type: project }
  - { kind: type, name: OrganizationUserBadge, permissions: [read_badge], boundary_type: instance }
  - { kind: mutation, name: ReleaseAssetLinkCreate, permissions: [create_release], boundary_type: project }
  - { kind: mutation, name: ReleaseCreate, permissions: [create_release], boundary_type: project }
  - { kind: mutation, name: ReleaseDelete, permissions: [delete_release], boundary_type: project }
  - { kind: mutation, name: ReleaseUpdate, permissions: [update_release], boundary_type: project }
  - { kind: mutation, name: CreateSnippet, permissions: [create_snippet], boundary_type: [project, user] }
  - { kind: mutation, name: DestroySnippet, permissions: [delete_snippet], boundary_type: [project, user] }
  - { kind: mutation, name: UpdateSnippet, permissions: [update_snippet], boundary_type: [project, user] }
  - { kind: mutation, name: MlModelVersionCreate, permissions: [create_model_version], boundary_type: project }
  - { kind: mutation, name: MlModelVersionDelete, permissions: [delete_model_version], boundary_type: project }
  - { kind: mutation, name: MlModelVersionEdit, permissions: [update_model_version], boundary_type: project }
  - kind: mutation
    name: DeleteProjectCustomAttribute
    permissions: [delete_custom_attribute]
    boundary_type: project
  - { kind: mutation, name: DeleteGroupCustomAttribute, permissions: [delete_custom_attribute], boundary_type: group }
  - { kind: mutation, name: ProjectCustomAttributeSet, permissions: [update_custom_attribute], boundary_type: project }
  - { kind: mutation, name: SetGroupCustomAttribute, permissions: [update_custom_attribute], boundary_type: group }
  - { kind: mutation, name: LabelCreate, permissions: [create_label], boundary_type: [project, group] }
  - { kind: type, name: Label, permissions: [read_label], boundary_type: [project, group] }
  - { kind: mutation, name: LabelUpdate, permissions: [update_label], boundary_type: [project, group] }
  - { kind: mutation, name: CreateIssue, permissions: [create_issue], boundary_type: project }
  - { kind: mutation, name: WorkItemCreate, permissions: [create_work_item], boundary_type: [project, group] }
  - { kind: field, name: EpicIssue.createNoteEmail, permissions: [create_work_item], boundary_type: project }
  - { kind: field, name: Issue.createNoteEmail, permissions: [create_work_item], boundary_type: project }
  - { kind: field, name: WorkItem.createNoteEmail, permissions: [create_work_item], boundary_type: project }
  - { kind: mutation, name: IterationCadenceCreate, permissions: [create_work_item], boundary_type: group }
  - { kind: mutation, name: WorkItemDelete, permissions: [delete_work_item], boundary_type: [project, group] }
  - { kind: mutation, name: IterationCadenceDestroy, permissions: [delete_work_item], boundary_type: group }
  - { kind: mutation, name: IterationDelete, permissions: [delete_work_item], boundary_type: group }
  - { kind: type, name: EpicIssue, permissions: [read_issue], boundary_type: project }
  - { kind: type, name: Issue, permissions: [read_issue], boundary_type: project }
  - { kind: type, name: Milestone, permissions: [read_work_item], boundary_type: [project, group] }
  - { kind: type, name: WorkItem, permissions: [read_work_item], boundary_type: project }
  - { kind: type, name: Iteration, permissions: [read_work_item], boundary_type: group }
  - { kind: type, name: IterationCadence, permissions: [read_work_item], boundary_type: group }
  - { kind: type, name: WorkItemMoveTarget, permissions: [read_work_item], boundary_type: group }
  - { kind: mutation, name: IssueLinkAlerts, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueMove, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetAssignees, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetConfidential, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetCrmContacts, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetDueDate, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetEpic, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetEscalationPolicy, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetEscalationStatus, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetIteration, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetLocked, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetSeverity, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueSetWeight, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: IssueUnlinkAlert, permissions: [update_issue], boundary_type: project }
  - { kind: mutation, name: UpdateIssue, permissions: [update_issue], boundary_type: project }
  - kind: mutation
    name: WorkItemAddClosingMergeRequest
    permissions: [update_work_item]
    boundary_type: [project, group]
  - { kind: mutation, name: WorkItemConvert, permissions: [update_work_item], boundary_type: [project, group] }
  - { kind: mutation, name: WorkItemCreateFromTask, permissions: [update_work_item], boundary_type: [project, group] }
  - { kind: mutation, name: WorkItemUpdate, permissions: [update_work_item], boundary_type: [project, group] }
  - { kind: mutation, name: workItemsReorder, permissions: [update_work_item], boundary_type: [project, group] }
  - { kind: mutation, name: IterationCadenceUpdate, permissions: [update_work_item], boundary_type: group }
  - { kind: mutation, name: UpdateIteration, permissions: [update_work_item], boundary_type: group }
  - { kind: mutation, name: UploadCreate, permissions: [create_markdown_upload], boundary_type: [project, group] }
  - { kind: mutation, name: UploadDelete, permissions: [delete_markdown_upload], boundary_type: [project, group] }
  - { kind: mutation, name: DeletePagesDeployment, permissions: [delete_page], boundary_type: project }
  - { kind: mutation, name: RestorePagesDeployment, permissions: [delete_page], boundary_type: project }
  - { kind: type, name: PagesDeployment, permissions: [read_page], boundary_type: project }
  - { kind: mutation, name: PagesMarkOnboardingComplete, permissions: [update_page], boundary_type: project }
  - { kind: mutation, name: SetPagesForceHttps, permissions: [update_page], boundary_type: project }
  - { kind: mutation, name: SetPagesUseUniqueDomain, permissions: [update_page], boundary_type: project }
  - { kind: type, name: Project, permissions: [read_project], boundary_type: project }
  - { kind: type, name: RepositoryLanguage, permissions: [read_project], boundary_type: project }
  - { kind: field, name: Query.project, permissions: [read_project], boundary_type: project }
  - { kind: mutation, name: ProjectSettingsUpdate, permissions: [update_project], boundary_type: project }
  - { kind: mutation, name: StarProject, permissions: [update_project], boundary_type: project }
  - kind: mutation
    name: branchRuleApprovalProjectRuleCreate
    permissions: [create_approval_rule]
    boundary_type: project
  - { kind: mutation, name: approvalProjectRuleDelete, permissions: [delete_approval_rule], boundary_type: project }
  - { kind: type, name: ApprovalProjectRule, permissions: [read_approval_rule], boundary_type: project }
  - { kind: type, name: ApprovalRule, permissions: [read_approval_rule], boundary_type: project }
  - kind: mutation
    name: MergeRequestUpdateApprovalRule
    permissions: [update_approval_rule]
    boundary_type: project
  - { kind: mutation, name: approvalProjectRuleUpdate, permissions: [update_approval_rule], boundary_type: project }
  - { kind: mutation, name: CreateBranch, permissions: [create_branch], boundary_type: project }
  - { kind: mutation, name: BranchDelete, permissions: [delete_branch], boundary_type: project }
  - { kind: type, name: Branch, permissions: [read_branch], boundary_type: project }
  - { kind: mutation, name: BranchRuleCreate, permissions: [create_branch_rule], boundary_type: project }
  - { kind: mutation, name: BranchRuleUpdate, permissions: [update_branch_rule], boundary_type: project }
  - { kind: mutation, name: CommitCreate, permissions: [create_commit], boundary_type: project }
  - { kind: mutation, name: ProjectSyncFork, permissions: [sync_fork], boundary_type: project }
  - { kind: type, name: Commit, permissions: [read_code], boundary_type: project }
  - { kind: type, name: Repository, permissions: [read_code], boundary_type: project }
  - { kind: type, name: MergeRequestApprovalState, permissions: [read_merge_request], boundary_type: project }
  - { kind: type, name: PushRules, permissions: [read_push_rule], boundary_type: project }
  - { kind: type, name: Blob, permissions: [read_repository], boundary_type: project }
  - { kind: type, name: RepositoryBlob, permissions: [read_repository], boundary_type: project }
  - { kind: type, name: Tree, permissions: [read_repository], boundary_type: project }
  - { kind: mutation, name: TagCreate, permissions: [create_repository_tag], boundary_type: project }
  - { kind: mutation, name: TagDelete, permissions: [delete_repository_tag], boundary_type: project }
  - { kind: type, name: Tag, permissions: [read_repository_tag], boundary_type: project }
  - { kind: type, name: Email, permissions: [read_email], boundary_type: user }
  - kind: mutation
    name: CiJobTokenScopeUpdatePolicies
    permissions: [update_job_token_scope]
    boundary_type: project
  - kind: mutation
    name: CiJobTokenScopeAddGroupOrProject
    permissions: [create_job_token_scope_allowlist]
    boundary_type: project
  - kind: mutation
    name: CiJobTokenScopeAddProject
    permissions: [create_job_token_scope_allowlist]
    boundary_type: project
  - kind: mutation
    name: CiJobTokenScopeRemoveGroup
    permissions: [delete_job_token_scope_allowlist]
    boundary_type: project
  - kind: mutation
    name: CiJobTokenScopeRemoveProject
    permissions: [delete_job_token_scope_allowlist]
    boundary_type: project
  - { kind: type, name: ProjectMember, permissions: [read_member], boundary_type: project }
  - { kind: type, name: GroupMember, permissions: [read_member], boundary_type: group }
  - { kind: mutation, name: ProjectMemberBulkUpdate, permissions: [update_member], boundary_type: project }
  - { kind: mutation, name: GroupMemberBulkUpdate, permissions: [update_member], boundary_type: group }
  - { kind: type, name: GitlabInstanceFeatureFlag, permissions: [read_metadata], boundary_type: instance }
  - { kind: type, name: Kas, permissions: [read_metadata], boundary_type: instance }
  - { kind: type, name: Metadata, permissions: [read_metadata], boundary_type: instance }
  - kind: mutation
    name: PersonalAccessTokenCreate
    permissions: [create_personal_access_token]
    boundary_type: user
  - kind: mutation
    name: PersonalAccessTokenRevoke
    permissions: [revoke_personal_access_token]
    boundary_type: user
  - kind: mutation
    name: PersonalAccessTokenRotate
    permissions: [rotate_personal_access_token]
    boundary_type: user
  - { kind: type, name: AddOnUser, permissions: [read_user], boundary_type: user }
  - { kind: type, name: AutocompletedUser, permissions: [read_user], boundary_type: user }
  - { kind: type, name: CurrentUser, permissions: [read_user], boundary_type: user }
  - { kind: type, name: MergeRequestAssignee, permissions: [read_user], boundary_type: user }
  - { kind: type, name: MergeRequestAuthor, permissions: [read_user], boundary_type: user }
  - { kind: type, name: MergeRequestParticipant, permissions: [read_user], boundary_type: user }
  - { kind: type, name: MergeRequestReviewer, permissions: [read_user], boundary_type: user }
  - { kind: type, name: UserCore, permissions: [read_user], boundary_type: user }
